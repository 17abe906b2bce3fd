package org.svarkit.bayes.normal;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.bayes.CovariancePrior;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.statistics.PValues;

/** A prior on the means μ in y_t − μ = A_1(y_(t-1) − μ) + … + u_t (Villani 2009). */
@Component(service = Prior.class, property = Method.NAME + "=steady-state")
public final class SteadyStatePrior implements Prior<SteadyStatePrior.Options> {
    /** The standard deviation of a mean that the user leaves open, in standard deviations of the series. */
    private static final double VAGUE = 3;

    public record Options(
            @Option(
                    value =
                            "For each variable named, [low, high]: an interval that holds its long-run mean with probability 0.95."
                                    + " The others lie around their sample means, with three times the series' standard deviation.",
                    refers = Option.Refers.SERIES)
            Map<String, List<Double>> intervals,

            @Option(value = "", inline = true) NormalOptions coefficients,
            @Option(value = "", inline = true) CovariancePrior covariance) {
        public Options {
            intervals.forEach((variable, ends) -> {
                if (ends.size() != 2 || ends.get(0) >= ends.get(1)) {
                    throw new InputException("intervals." + variable, "give two numbers, the lower one first.");
                }
            });
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "States beliefs about each variable's long-run mean, to which forecasts return.",
                "Villani (2009)",
                "{\"method\": \"steady-state\", \"intervals\": {\"inflation\": [1.5, 2.5]}}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        if (!sample.hasConstant() || sample.terms().size() > 1) {
            throw new InputException(
                    "the steady state is a constant here, so the constant must be the model's only term.");
        }
        double[] centres = Algebra.columnMeans(sample.values());
        Matrix centred = Algebra.centred(sample.values());
        double[] deviations = new double[centres.length];
        Arrays.setAll(deviations, i -> VAGUE * Subspaces.length(centred.column(i)) / Math.sqrt(centred.rows()));
        options.intervals().forEach((variable, ends) -> {
            int i = Names.indexOf("intervals", "variable", variable, sample.variables());
            centres[i] = (ends.get(0) + ends.get(1)) / 2;
            deviations[i] = (ends.get(1) - ends.get(0)) / 2 / PValues.normalWidth(0.95);
        });
        context.ignores("constant_variance", "the constant follows from the steady states");
        NormalCoefficients slopes = NormalCoefficients.of(options.coefficients(), List.of(), 0, sample, lags, context);
        for (double[] equation : slopes.variances()) {
            equation[0] = 0;
        }
        return new IndependentChain(
                        sample,
                        lags,
                        new Means(sample.variables(), slopes, centres, deviations),
                        options.coefficients(),
                        options.covariance())
                .estimate();
    }

    /** The extras are μ. The constant is kept at A(1)μ. */
    private record Means(List<String> variables, NormalCoefficients slopes, double[] centres, double[] deviations)
            implements IndependentChain.Step {
        @Override
        public List<String> extras() {
            return variables.stream()
                    .map(variable -> "steady state of " + variable)
                    .toList();
        }

        @Override
        public void settle(double[][] coefficients, double[] extras, SufficientStatistics data, Matrix precision) {
            update(coefficients, extras, data, precision, () -> 0);
        }

        @Override
        public void draw(
                double[][] coefficients,
                double[] extras,
                SufficientStatistics data,
                Matrix precision,
                RandomGenerator random) {
            update(coefficients, extras, data, precision, random::nextGaussian);
        }

        /** Given the slopes, y_t − A_1 y_(t-1) − … = A(1)μ + u_t is a regression for μ. */
        private void update(
                double[][] coefficients,
                double[] means,
                SufficientStatistics data,
                Matrix precision,
                DoubleSupplier noise) {
            int size = means.length;
            Arrays.stream(coefficients).forEach(equation -> equation[0] = 0);
            Matrix atOne = atOne(coefficients);
            Matrix weighted = Algebra.crossProduct(atOne, precision);
            Matrix curvature = Algebra.times(weighted, atOne);
            Matrix slope =
                    Algebra.times(weighted, Matrix.of(size, 1, (i, unused) -> data.score(i, coefficients[i])[0]));
            double[][] system = Dense.rows(Stacks.beside(Algebra.scaled(data.observations(), curvature), slope));
            for (int i = 0; i < size; i++) {
                system[i][i] += 1 / (deviations[i] * deviations[i]);
                system[i][size] += centres[i] / (deviations[i] * deviations[i]);
            }
            Dense.factor(system);
            Arrays.setAll(means, i -> system[i][size] + noise.getAsDouble());
            Dense.solve(system, means);
            slopes.update(coefficients, data.less(means), precision, noise);
            Matrix constants = Algebra.times(atOne(coefficients), Stacks.column(means));
            for (int i = 0; i < size; i++) {
                coefficients[i][0] = constants.get(i, 0);
            }
        }

        private static Matrix atOne(double[][] coefficients) {
            return Companion.atOne(
                    Matrix.of(coefficients.length, coefficients[0].length - 1, (i, j) -> coefficients[i][j + 1]));
        }

        @Override
        public Findings summary(List<double[]> extras, List<Double> levels) {
            return Findings.of(
                    "steady_state",
                    Summaries.medians(extras, (means, i) -> means[i], levels, new Axis("variable", variables))
                            .shownAs(Chart.TABLE, "Steady states"));
        }
    }
}
