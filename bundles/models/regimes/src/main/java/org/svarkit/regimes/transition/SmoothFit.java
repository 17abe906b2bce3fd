package org.svarkit.regimes.transition;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Range;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LocalShocks;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * Given γ and c the model is a regression, so the likelihood is concentrated in those two, searched on a grid and then
 * climbed. With a transition for each equation this is nonlinear least squares by equation.
 *
 * @param named none if the transition is the cointegrating relation
 * @param estimates in a draw, the estimate's shocks
 */
record SmoothFit(
        SmoothTransitionVar.Options options, List<Transition> named, LocalShocks<?> scheme, List<Regime> estimates)
        implements NonlinearRefit {
    private static final int LOCATIONS = 20;
    private static final int SLOPES = 4;

    /** Equations that share a transition. */
    record Block(
            Transition transition, int[] equations, double[] values, Curve curve, Matrix regressors, Matrix targets) {

        /** On the regressors times 1 − G and times G. */
        LeastSquares regression(double[] shares) {
            return LeastSquares.of(both(shares), targets);
        }

        Matrix both(double[] shares) {
            int count = regressors.columns();
            return Matrix.of(
                    shares.length,
                    2 * count,
                    (t, j) -> j < count
                            ? (1 - shares[t]) * regressors.get(t, j)
                            : shares[t] * regressors.get(t, j - count));
        }

        /** The coefficients are at their maximum, so they add nothing to the derivatives. */
        double logLikelihood(double[] free, double[] gradient) {
            double[] shares = curve.shares(free, values);
            LeastSquares fit = regression(shares);
            Optional<Cholesky> factor = Cholesky.of(Algebra.scaled(1.0 / shares.length, fit.residualCrossProduct()));
            if (!fit.hasFullRank() || factor.isEmpty()) {
                return Double.NEGATIVE_INFINITY;
            }
            int count = regressors.columns();
            Matrix coefficients = fit.coefficients();
            Matrix scores = Algebra.times(
                    Algebra.minus(targets, Algebra.times(both(shares), coefficients)),
                    factor.get().inverse());
            Matrix gaps = Algebra.times(
                    regressors,
                    Algebra.minus(
                            coefficients.block(count, 0, count, equations.length),
                            coefficients.block(0, 0, count, equations.length)));
            curve.addGradient(
                    free,
                    values,
                    shares,
                    IntStream.range(0, shares.length)
                            .mapToDouble(t -> Subspaces.dot(scores.row(t), gaps.row(t)))
                            .toArray(),
                    gradient);
            return -shares.length * factor.get().logDeterminant() / 2;
        }

        /** Each search starts from the best point of its own stretch of the grid. */
        Starts search(int starts, RunContext context) {
            int count = curve.location().isFree() ? starts : 1;
            int each = curve.location().isFree() ? Math.max(1, LOCATIONS / count) : 1;
            return Starts.run(
                    count,
                    context,
                    "The regimes' regressors may be collinear. Use fewer lags, or give 'slope'.",
                    (start, random) -> QuasiNewton.maximise(
                            this::logLikelihood,
                            IntStream.range(0, each * SLOPES)
                                    .mapToObj(cell -> new double[] {
                                        Range.middle(cell % SLOPES, SLOPES),
                                        Range.middle(start * each + cell / SLOPES, count * each)
                                    })
                                    .map(point -> new Optimum(point, logLikelihood(point, new double[2]), false))
                                    .max(Comparator.comparingDouble(Optimum::value))
                                    .orElseThrow()
                                    .point(),
                            context.isDraw() ? QuasiNewton.ROUGH : QuasiNewton.PRECISE));
        }
    }

    @Override
    public NonlinearModel fit(Sample sample, RunContext context) {
        int lags = options.dynamics().lags();
        int size = sample.variables().size();
        RegimeRegression form = RegimeRegression.of(
                sample,
                lags,
                options.errorCorrection()
                        .map(relation -> relation.candidates(sample, lags).get(0)));
        List<Transition> transitions = named.isEmpty()
                ? List.of(Transition.ofSum("relation", form.beta().orElseThrow(), options.timing()))
                : named;
        List<Block> blocks = IntStream.range(0, transitions.size())
                .mapToObj(j -> {
                    int[] equations =
                            transitions.size() == 1 ? IntStream.range(0, size).toArray() : new int[] {j};
                    double[] values = transitions.get(j).values(sample);
                    return new Block(
                            transitions.get(j),
                            equations,
                            values,
                            Curve.of(options, values),
                            form.regressors(),
                            Stacks.columns(form.targets(), equations));
                })
                .toList();
        List<Starts> found = blocks.stream()
                .map(block -> block.search(context.isDraw() ? 1 : options.starts(), context))
                .toList();
        List<double[]> points =
                found.stream().map(search -> search.best().point()).toList();
        double[][] shares = shares(blocks, points);
        List<Matrix> fits = IntStream.range(0, blocks.size())
                .mapToObj(j -> blocks.get(j).regression(shares[j]).coefficients())
                .toList();
        Matrix residuals = residuals(form, blocks, shares, fits);
        TransitionModel model =
                model(form, blocks, points, fits, LongRunCovariance.autocovariance(residuals, 0), context);
        if (context.isDraw()) {
            return model;
        }
        SmoothFit later = (SmoothFit) model.refit();
        return model.with(
                report(form, blocks, found, shares, residuals, context).withAll(model.details()),
                options.bayesian()
                        ? Optional.of(SmoothPosterior.of(later, form, blocks.get(0), points.get(0), context))
                        : Optional.empty());
    }

    private static double[][] shares(List<Block> blocks, List<double[]> points) {
        return IntStream.range(0, blocks.size())
                .mapToObj(j -> blocks.get(j)
                        .curve()
                        .shares(points.get(j), blocks.get(j).values()))
                .toArray(double[][]::new);
    }

    private static Matrix residuals(RegimeRegression form, List<Block> blocks, double[][] shares, List<Matrix> fits) {
        return Algebra.minus(
                form.targets(),
                Stacks.beside(IntStream.range(0, blocks.size())
                        .mapToObj(j -> Algebra.times(blocks.get(j).both(shares[j]), fits.get(j)))
                        .toArray(Matrix[]::new)));
    }

    /** For each block, the unconstrained parameters of its curve and its coefficients. */
    TransitionModel model(
            RegimeRegression form,
            List<Block> blocks,
            List<double[]> points,
            List<Matrix> fits,
            Matrix covariance,
            RunContext context) {
        Sample sample = form.sample();
        int size = covariance.rows();
        double[][] shares = shares(blocks, points);
        Matrix all = Stacks.beside(fits.toArray(Matrix[]::new));
        int count = form.regressors().columns();
        List<Matrix> ends = List.of(all.block(0, 0, count, size), all.block(count, 0, count, size));
        // The covariance does not move, so there is one set of shocks: that of the coefficients at the mean of G.
        double[] means = Algebra.columnMeans(Matrix.ofRows(shares).transpose());
        Matrix average = Matrix.of(
                count,
                size,
                (row, i) -> all.get(row, i) + means[i % means.length] * (all.get(count + row, i) - all.get(row, i)));
        List<Regime> central = Regime.identify(List.of(form.inLevels(average, covariance)), scheme, estimates, context);
        StructuralModel shocks = central.get(0).structure();
        List<Regime> regimes = ends.stream()
                .map(end -> new Regime(
                        new StructuralModel(
                                form.inLevels(end, covariance), shocks.shocks(), shocks.impact(), shocks.details()),
                        central.get(0).impact()))
                .toList();
        List<String> names =
                options.function() == Curve.Shape.LOGISTIC ? List.of("low", "high") : List.of("inner", "outer");
        return new TransitionModel(
                sample,
                names,
                regimes,
                IntStream.range(0, blocks.size())
                        .mapToObj(j -> new TransitionModel.Switch(
                                blocks.get(j).transition(),
                                1,
                                blocks.get(j).equations(),
                                values -> blocks.get(j).curve().apply(points.get(j), values),
                                false))
                        .toList(),
                Arrays.stream(Algebra.columnMeans(Matrix.ofRows(shares)))
                        .mapToInt(share -> share > 0.5 ? 1 : 0)
                        .toArray(),
                central.get(0).shocks(residuals(form, blocks, shares, fits)),
                context.isDraw()
                        ? Findings.EMPTY
                        : form.report(names, ends, options.dynamics().lags())
                                .withAll(Regime.report(regimes, names, scheme)),
                new SmoothFit(options, named, scheme, estimates.isEmpty() ? central : estimates));
    }

    private Findings report(
            RegimeRegression form,
            List<Block> blocks,
            List<Starts> found,
            double[][] shares,
            Matrix residuals,
            RunContext context) {
        int size = residuals.columns();
        int count = form.regressors().columns();
        Axis equations = new Axis(
                "equation", blocks.size() == 1 ? List.of("all") : form.sample().variables());
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        List<double[]> shapes = new ArrayList<>();
        RegimeRegression plain = form.orthonormal();
        for (int j = 0; j < blocks.size(); j++) {
            Block block = blocks.get(j);
            double[] free = found.get(j).best().point();
            String prefix = blocks.size() == 1 ? "" : equations.label(j) + ": ";
            shapes.add(new double[] {
                Math.exp(block.curve().logSlope().at(free[0])),
                block.curve().location().at(free[1])
            });
            LinearityTests.polynomial(
                            new RegimeRegression(
                                    plain.sample(),
                                    plain.regressors(),
                                    Stacks.columns(plain.targets(), block.equations()),
                                    plain.map(),
                                    plain.base(),
                                    plain.beta()),
                            block.values())
                    .forEach((name, test) -> tests.put(prefix + name, test));
            block.transition().warnIfExternal(context);
            if (block.curve().location().isAtEnd(free[1])) {
                context.warn(
                        "threshold-at-edge",
                        prefix
                                + "The location lies at the edge of the range that 'trim' allows, so one regime is barely observed."
                                + " Try another 'trim', and see whether it moves.");
            }
            if (block.curve().logSlope().isAtEnd(free[0])) {
                context.warn(
                        "slope-at-edge",
                        prefix
                                + (free[0] > 0
                                        ? "The transition is as sharp as allowed, so its slope is not determined. Consider threshold-var."
                                        : "The transition is as flat as allowed, so the two regimes are extrapolations far outside the data. Consider the model var."));
            }
            double second = Lanes.sum(shares[j]);
            if (Math.min(second, residuals.rows() - second) < 2 * count) {
                context.warn(
                        "small-regime",
                        prefix + "One regime has the weight of only "
                                + Math.round(Math.min(second, residuals.rows() - second)) + " dates for " + count
                                + " coefficients in each equation. Consider fewer lags.");
            }
        }
        if (!tests.isEmpty() && tests.values().stream().allMatch(test -> test.pValue() > 0.1)) {
            context.warn(
                    "linearity-not-rejected",
                    "The test does not reject linear coefficients at 10%, so the transition and the differences between the regimes may be chance."
                            + " Compare with the model var, or try another 'transition'.");
        }
        int parameters = 2 * size * count
                + size * (size + 1) / 2
                + blocks.size()
                        * ((options.slope().isEmpty() ? 1 : 0)
                                + (options.location().isEmpty() ? 1 : 0))
                + (options.errorCorrection()
                                .filter(relation -> relation.beta().isEmpty())
                                .isPresent()
                        ? size - 1
                        : 0);
        return InformationCriteria.of(InformationCriteria.logLikelihood(residuals), parameters, residuals.rows())
                .withAll(Collections.min(found, Comparator.comparingInt(Starts::atBest))
                        .report(context))
                .with(
                        "transition",
                        LabelledArray.of(
                                        Stacks.rows(shapes, 2),
                                        equations,
                                        new Axis("parameter", List.of("slope", "location")))
                                .shownAs(Chart.TABLE, "The transition"))
                .with("linearity_tests", TestStatistic.table(LinearityTests.TITLE, tests))
                .with(
                        "transition_function",
                        LabelledArray.of(
                                        Matrix.ofRows(shares),
                                        equations,
                                        Axis.dates(form.sample().fittedDates()))
                                .shownAs(Chart.PROBABILITIES, "Weight of the second regime"));
    }
}
