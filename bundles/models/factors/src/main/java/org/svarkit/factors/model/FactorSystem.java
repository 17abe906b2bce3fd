package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.MeasuredSeries;
import org.svarkit.api.model.PanelSeries;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.LagRegression;

/**
 * A factor model to fit, to the data or to an artificial panel, and the linear model that stands for it.
 *
 * @param layout of the VAR in the factors and the observed series
 * @param shown that of the linear model: the same, unless there are fewer dynamic factors than static ones
 * @param observed where the observed series stand among the VAR's variables
 * @param named the positions of the named series in the panel
 * @param differences for each of {@code shown.observed()}
 * @param sources for each of those, its position in the panel, or −1 for a variable of the VAR
 */
record FactorSystem(
        FactorOptions options,
        StandardisedPanel panel,
        Sample layout,
        Sample shown,
        int[] observed,
        int[] named,
        Basis basis,
        List<Integer> differences,
        int[] sources) {
    /** The smallest eigenvalue of the named series' residual correlations that tells them apart well. */
    private static final double ALIKE = 0.01;

    /**
     * @param design its variables name the factors too
     * @param factors those of them that are factors
     * @param dynamic the number of dynamic factors
     */
    static FactorSystem of(
            FactorOptions options,
            StandardisedPanel panel,
            Dataset data,
            Design design,
            List<String> factors,
            int dynamic,
            List<int[]> mayTake) {
        int[] named = Names.indicesOf("named", "series in the panel", options.named(), panel.names());
        boolean reduced = dynamic < factors.size();
        if (named.length > dynamic) {
            throw new InputException(
                    "named",
                    "name at most " + dynamic + " series of the panel, one for each " + (reduced ? "dynamic " : "")
                            + "factor.");
        }
        for (String factor : factors) {
            if (data.names().contains(factor)) {
                throw new InputException(
                        "the data have a series '" + factor + "', which is also the name of a factor. Rename it.");
            }
        }
        Dataset padded = data.withSample(panel.dates().first(), panel.dates().last());
        for (String factor : factors) {
            padded = padded.with(Series.of(factor, data.dates(), row -> row));
        }
        Sample sample = design.regressionSample(padded, options.lags());
        List<String> variables = sample.variables().stream()
                .map(name -> !reduced && factors.subList(0, named.length).contains(name)
                        ? options.named().get(factors.indexOf(name))
                        : name)
                .toList();
        Sample layout = new Sample(variables, sample.dates(), sample.values(), sample.initialRows(), sample.terms())
                .observing(panel.names());
        Sample shown = reduced
                ? new Sample(
                                Stream.concat(options.named().stream(), factors.subList(named.length, dynamic).stream())
                                        .toList(),
                                sample.dates(),
                                Matrix.zeros(sample.dates().size(), dynamic),
                                sample.initialRows(),
                                sample.terms())
                        .observing(panel.names())
                : layout;
        int[] places = Names.indicesOf("", "variable", factors, sample.variables());
        Map<String, Integer> times = options.differences(data);
        FactorSystem system = new FactorSystem(
                options,
                panel,
                layout,
                shown,
                IntStream.range(0, variables.size())
                        .filter(j -> Arrays.binarySearch(places, j) < 0)
                        .toArray(),
                named,
                new Basis(panel, places, named, mayTake),
                shown.observed().stream()
                        .map(name -> times.getOrDefault(name, 0))
                        .toList(),
                shown.observed().stream().mapToInt(panel.names()::indexOf).toArray());
        OneStepFactors.check(system);
        return system;
    }

    static List<String> factorNames(String stem, int count) {
        return IntStream.rangeClosed(1, count).mapToObj(k -> stem + k).toList();
    }

    boolean isReduced() {
        return shown.variables().size() < layout.variables().size();
    }

    /** @param inDraws estimates the factors of an artificial panel; empty if the estimate cannot be repeated */
    LinearModel estimate(Factors.Extraction extraction, Optional<Factors.Extraction> inDraws, RunContext context) {
        if (context.analysis().get("inference").isEmpty()) {
            Stream.of("reestimate", "idiosyncratic")
                    .forEach(option ->
                            context.ignores(option, "it is for a bootstrap, and the analysis has no inference"));
        }
        double[][] rows = rows();
        Factors factors = fixed(extraction.of(rows), Optional.empty());
        Sample sample = layout.withValues(factors.values());
        Dependence.check(LagRegression.of(sample, options.lags()), context);
        LinearModel var = var(sample, factors);
        LinearModel model = inDraws.map(again -> new FactorRefit(this, again, () -> rows, factors, var).model())
                .orElseGet(() -> shown(var, factors, () -> rows));
        return reported(model, var, factors, context);
    }

    /** [date][series]: the scaled panel, and after it the observed series. */
    double[][] rows() {
        double[][] rows = Arrays.stream(panel.rows())
                .map(row -> Arrays.copyOf(row, row.length + observed.length))
                .toArray(double[][]::new);
        putObserved(rows, layout.values());
        return rows;
    }

    /** The model with its details and warnings. */
    LinearModel reported(LinearModel model, LinearModel var, Factors factors, RunContext context) {
        Findings findings = panel.report(context);
        warn(model, factors, context);
        Matrix common = factors.measurement().common(factors.values());
        Axis series = new Axis("series", panel.names());
        findings = findings.with("factors", basis.places().length)
                .withAll(options.factors()
                        .second()
                        .map(choice -> choice.on(panel).report(context))
                        .orElse(Findings.EMPTY))
                .with(
                        "loadings",
                        LabelledArray.of(
                                        Matrix.of(
                                                panel.size(),
                                                var.size(),
                                                (i, j) -> panel.scales()[i]
                                                        * factors.measurement()
                                                                .loadings()
                                                                .get(i, j)),
                                        series,
                                        new Axis("variable", var.variables()))
                                .shownAs(Chart.TABLE, "Loadings, in the series' units"))
                .withAll(
                        observed.length == 0
                                ? panel.common(common)
                                : Findings.of("r_squared", panel.explained(common)));
        Matrix ownLags = factors.measurement().ownLags();
        if (ownLags.columns() > 0) {
            findings = findings.with(
                    "own_lags",
                    LabelledArray.of(ownLags, series, Axis.range("lag", 1, ownLags.columns()))
                            .shownAs(Chart.TABLE, "Each series' own lags"));
        }
        if (isReduced()) {
            findings = findings.with(
                    "factor_lag_coefficients",
                    Coefficients.ofLags(var.variables(), var.slopes())
                            .shownAs(Chart.TABLE, "VAR of the static factors"));
        }
        return model.withDetails(findings.withAll(factors.details()));
    }

    private void warn(LinearModel model, Factors factors, RunContext context) {
        if (factors.details().find("converged").equals(Optional.of(false))) {
            context.warn(
                    "factors-not-converged",
                    "The iteration for the factors stopped at its limit before it settled. Use fewer factors or, for EM, more 'iterations'.");
        }
        Matrix unit =
                Subspaces.unitRows(Cholesky.ofResiduals(model.covariance()).lower());
        if (named.length > 0 && Math.pow(Subspaces.of(unit).values()[model.size() - 1], 2) < ALIKE) {
            context.warn(
                    "named-series-alike",
                    "The surprises in " + Names.list(model.variables())
                            + " are nearly dependent, so restrictions on them tell the shocks apart poorly. Name series of more different kinds.");
        }
        if (isReduced()) {
            context.warn(
                    "variables-are-innovations",
                    "With fewer dynamic than static factors, the model's variables are the common surprises in "
                            + Names.list(model.variables())
                            + ". Tests, moments and a muted policy rule are about those surprises. For these, remove 'dynamic_factors'.");
        }
    }

    /** Writes the observed series after the panel's in each row. */
    void putObserved(double[][] rows, Matrix variables) {
        for (int t = 0; t < rows.length; t++) {
            for (int m = 0; m < observed.length; m++) {
                rows[t][panel.size() + m] = variables.get(t, observed[m]);
            }
        }
    }

    Factors fixed(Factors found, Optional<Matrix> truth) {
        // With fewer dynamic factors the named series fix those; a draw's static ones must still match the data's.
        return (isReduced() ? new Basis(panel, basis.places(), new int[0], basis.mayTake()) : basis)
                .apply(found, truth);
    }

    /** The VAR of the factors and the observed series. */
    LinearModel var(Sample sample, Factors factors) {
        return factors.joint()
                .map(joint -> new LinearModel(
                        sample,
                        joint.slopes(),
                        Algebra.times(
                                Companion.atOne(joint.slopes()), Stacks.column(Algebra.columnMeans(sample.values()))),
                        new LinearModel.Covariance(
                                joint.covariance(),
                                sample.fittedRows(),
                                1.0 + joint.slopes().columns())))
                .orElseGet(() -> leastSquares(sample));
    }

    LinearModel leastSquares(Sample sample) {
        LagRegression regression = LagRegression.of(sample, options.lags());
        return regression.model(sample.fittedRows() - regression.count());
    }

    /** The model that schemes and outputs see. */
    LinearModel shown(LinearModel var, Factors factors, Supplier<double[][]> rows) {
        NamedSeries series = new NamedSeries(this, var, factors, rows);
        LinearModel model = withLoadings(var, factors).with(PanelSeries.class, series);
        return named.length == 0 && !isReduced() ? model : model.with(MeasuredSeries.class, series);
    }

    private LinearModel withLoadings(LinearModel var, Factors factors) {
        Measurement measurement = factors.measurement();
        Matrix matrix = Matrix.of(
                sources.length,
                var.size(),
                (row, j) -> sources[row] < 0
                        ? (row == j ? 1 : 0)
                        : panel.scales()[sources[row]] * measurement.loadings().get(sources[row], j));
        Matrix ownLags = Matrix.of(
                sources.length,
                measurement.ownLags().columns(),
                (row, lag) -> sources[row] < 0 ? 0 : measurement.ownLags().get(sources[row], lag));
        if (!isReduced()) {
            return var.with(
                    Loadings.class, new Loadings(shown.observed(), matrix, differences, ownLags, Optional.empty()));
        }
        // η = W'ε for the leading eigenvectors W of the innovations' covariance, where the loadings are orthonormal.
        int count = shown.variables().size();
        Matrix root = Cholesky.ofResiduals(Algebra.crossProduct(measurement.loadings(), measurement.loadings()))
                .lower();
        Matrix leading = Subspaces.of(Algebra.crossProduct(root, Algebra.times(var.covariance(), root)))
                .vectors()
                .block(0, 0, var.size(), count);
        Matrix impact = LeastSquares.solveUpper(root.transpose(), leading);
        Matrix onNamed = Algebra.times(matrix.block(0, 0, count, var.size()), impact);
        Matrix weights = Algebra.times(Algebra.times(root, leading), onNamed.transpose());
        Matrix surprises =
                Stacks.above(Matrix.zeros(shown.initialRows(), count), Algebra.times(var.rawResiduals(), weights));
        return new LinearModel(
                        shown.estimatedFrom(var.sample(), surprises),
                        Matrix.zeros(count, 0),
                        Matrix.zeros(count, shown.terms().size()),
                        new LinearModel.Covariance(
                                Algebra.crossProduct(weights, Algebra.times(var.covariance(), weights)),
                                var.divisor(),
                                var.regressors()))
                .with(
                        Loadings.class,
                        new Loadings(
                                shown.observed(),
                                matrix,
                                differences,
                                ownLags,
                                Optional.of(new Loadings.States(
                                        var.slopes(), Algebra.times(impact, Basis.invert(onNamed))))));
    }
}
