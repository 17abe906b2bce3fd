package org.svarkit.timevarying.tvp;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.common.volatility.VolatilityPaths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The random walks of a time-varying VAR, with their priors (Kilian and Lütkepohl 2017, equation 18.5.16).
 *
 * @param coefficients [equation, regressor], flat
 * @param contemporaneous for each equation after the first, its row of A below the diagonal, in A u_t = σ_t ∘ ε_t
 * @param volatilities log σ²
 * @param training what least squares found there
 */
record TvpLayout(
        Sample sample,
        int lags,
        RandomWalk coefficients,
        List<RandomWalk> contemporaneous,
        RandomWalk volatilities,
        Findings training) {
    static TvpLayout of(Sample sample, TvpVar.Options options, RunContext context) {
        ignoreConstantBlocks(options, context);
        int size = sample.variables().size();
        int dates = sample.fittedRows();
        int rows = sample.initialRows();
        LagRegression regression = LagRegression.of(
                new Sample(
                        sample.variables(),
                        sample.dates().slice(0, rows),
                        sample.values().block(0, 0, rows, size),
                        rows - options.training(),
                        sample.terms()),
                options.lags());
        Dependence.check(regression, context);
        LinearModel fit = regression.model(options.training());
        Matrix gram = regression.fit().inverseGram();
        int count = gram.rows();
        Matrix covariance = Kronecker.product(fit.covariance(), gram);
        double weight = options.coefficientWeight().orElse((double) Math.max(options.training(), size * count + 1));
        if (weight <= size * count - 1) {
            throw new InputException(
                    "coefficient_weight",
                    "a proper prior for " + size * count + " coefficients needs more than " + (size * count - 1) + ".");
        }
        RandomWalk coefficients = new RandomWalk(
                0,
                dates,
                Coefficients.of(fit).toArray(),
                Algebra.scaled(options.initialVariance(), covariance),
                steps(options, TvpVar.Block.COEFFICIENTS, options.coefficientDrift(), covariance, weight));

        Cholesky factor = Cholesky.ofResiduals(fit.covariance());
        Matrix inverse = factor.whiten(Matrix.identity(size));
        double[] variances = IntStream.range(0, size)
                .mapToDouble(i -> Math.pow(factor.lower().get(i, i), 2))
                .toArray();
        List<RandomWalk> contemporaneous = new ArrayList<>();
        int place = coefficients.end();
        for (int i = 1; i < size; i++) {
            // The covariance of this row of A if Σ is inverse Wishart around its estimate, with the training sample's
            // weight.
            Matrix own = Algebra.scaled(
                    variances[i] / (options.training() - size + i - 1),
                    Cholesky.ofResiduals(fit.covariance().block(0, 0, i, i)).inverse());
            contemporaneous.add(new RandomWalk(
                    place,
                    dates,
                    Algebra.scaled(factor.lower().get(i, i), inverse.block(i, 0, 1, i))
                            .toArray(),
                    Algebra.scaled(options.initialVariance(), own),
                    steps(options, TvpVar.Block.LINKS, options.linkDrift(), own, i + 1)));
            place = contemporaneous.get(i - 1).end();
        }
        RandomWalk volatilities = options.volatility()
                .walk(place, dates, variances, options.varying().contains(TvpVar.Block.VOLATILITIES), 0.01, size + 1);
        return new TvpLayout(
                sample,
                options.lags(),
                coefficients,
                contemporaneous,
                volatilities,
                report(sample, options.lags(), coefficients, contemporaneous, volatilities, options.initialVariance()));
    }

    private static void ignoreConstantBlocks(TvpVar.Options options, RunContext context) {
        for (TvpVar.Block block : TvpVar.Block.values()) {
            List<String> ofDrift = switch (block) {
                case COEFFICIENTS -> List.of("coefficient_drift", "coefficient_weight");
                case LINKS -> List.of("link_drift");
                case VOLATILITIES -> List.of("volatility_drift", "volatility_weight");
            };
            if (!options.varying().contains(block)) {
                ofDrift.forEach(option -> context.ignores(
                        option, "'varying' does not list the " + block.name().toLowerCase(Locale.ROOT)));
            }
        }
    }

    private static Optional<RandomWalk.Steps> steps(
            TvpVar.Options options, TvpVar.Block block, double drift, Matrix covariance, double weight) {
        return options.varying().contains(block)
                ? RandomWalk.Steps.around(Algebra.scaled(drift * drift, covariance), weight)
                : Optional.empty();
    }

    private static Findings report(
            Sample sample,
            int lags,
            RandomWalk coefficients,
            List<RandomWalk> contemporaneous,
            RandomWalk volatilities,
            double inflation) {
        Function<RandomWalk, DoubleStream> errors = walk -> IntStream.range(0, walk.size())
                .mapToDouble(j -> Math.sqrt(walk.initialCovariance().get(j, j) / inflation));
        List<String> variables = sample.variables();
        Axis equations = new Axis("equation", variables);
        Axis regressors = new Axis("regressor", Coefficients.names(sample, lags));
        Axis pairs = new Axis(
                "link",
                IntStream.range(1, variables.size())
                        .boxed()
                        .flatMap(i ->
                                variables.subList(0, i).stream().map(earlier -> earlier + " in " + variables.get(i)))
                        .toList());
        return Findings.EMPTY
                .with(
                        "coefficients",
                        LabelledArray.of(coefficients.mean(), equations, regressors)
                                .shownAs(Chart.TABLE, "Coefficients in the training sample"))
                .with(
                        "standard_errors",
                        LabelledArray.of(errors.apply(coefficients).toArray(), equations, regressors)
                                .shownAs(Chart.NONE, "Their standard errors"))
                .with(
                        "links",
                        LabelledArray.of(
                                        contemporaneous.stream()
                                                .flatMapToDouble(walk -> Arrays.stream(walk.mean()))
                                                .toArray(),
                                        pairs)
                                .shownAs(Chart.NONE, "Contemporaneous coefficients"))
                .with(
                        "link_standard_errors",
                        LabelledArray.of(
                                        contemporaneous.stream()
                                                .flatMapToDouble(errors)
                                                .toArray(),
                                        pairs)
                                .shownAs(Chart.NONE, "Their standard errors"))
                .with(
                        "log_variances",
                        LabelledArray.of(volatilities.mean(), equations)
                                .shownAs(Chart.NONE, "Log variances of the shocks"));
    }

    int size() {
        return volatilities.size();
    }

    int regressors() {
        return coefficients.size() / size();
    }

    List<RandomWalk> walks() {
        return Stream.of(List.of(coefficients), contemporaneous, List.of(volatilities))
                .flatMap(List::stream)
                .toList();
    }

    /** The Cholesky factor of Σ at a date. */
    double[][] factor(double[] state, int date) {
        return VolatilityPaths.factor(
                (i, j) -> state[contemporaneous.get(i - 1).at(date) + j],
                i -> state[volatilities.at(date) + i],
                size());
    }

    /** The VAR of one date. */
    LinearModel at(double[] state, int date) {
        return VolatilityPaths.model(
                sample, Dense.rows(state, coefficients.at(date), size(), regressors()), factor(state, date));
    }

    String name(int cell) {
        List<String> variables = sample.variables();
        Timeline dates = sample.fittedDates();
        if (cell < coefficients.end()) {
            List<String> names = Coefficients.names(sample, lags);
            return coefficients.name(
                    cell, dates, j -> variables.get(j / names.size()) + " on " + names.get(j % names.size()));
        }
        for (RandomWalk row : contemporaneous) {
            if (cell < row.end()) {
                return row.name(cell, dates, j -> "link of " + variables.get(row.size()) + " to " + variables.get(j));
            }
        }
        return cell < volatilities.end()
                ? volatilities.name(cell, dates, i -> "log variance of " + variables.get(i))
                : "mixture component " + (cell - volatilities.end() + 1);
    }
}
