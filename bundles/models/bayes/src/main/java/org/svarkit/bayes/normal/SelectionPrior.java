package org.svarkit.bayes.normal;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.bayes.CovariancePrior;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Summaries;

/** Each lag coefficient is either in the model, with a normal prior, or out of it, at or near zero. */
@Component(service = Prior.class, property = Method.NAME + "=selection")
public final class SelectionPrior implements Prior<SelectionPrior.Options> {
    public record Options(
            @Option(
                    value = "The prior probability that a lag coefficient is in.",
                    byDefault = "0.5",
                    min = 1e-9,
                    max = 1)
            double inclusion,

            @Option(
                    value =
                            "The prior standard deviation of a coefficient that is out, over that of one that is in. 0 is Korobilis's"
                                    + " variable selection; a small number such as 0.01 is stochastic search variable selection.",
                    byDefault = "0",
                    min = 0,
                    max = 1)
            double spike,

            @Option(value = "", inline = true) NormalOptions coefficients,
            @Option(value = "", inline = true) CovariancePrior covariance) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Lets the data choose which lag coefficients are zero, and gives the probability that each is not.",
                "Kilian and Lütkepohl (2017), section 16.3.1; George, Sun and Ni (2008); Korobilis (2013)",
                "{\"method\": \"selection\", \"inclusion\": 0.5, \"lambda\": 0.5}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        NormalCoefficients slab = NormalCoefficients.of(options.coefficients(), List.of(), 0, sample, lags, context);
        int terms = sample.terms().size();
        if (Arrays.stream(slab.variances())
                .flatMapToDouble(row -> Arrays.stream(row).skip(terms))
                .anyMatch(Double::isInfinite)) {
            throw new InputException(
                    "variance", "under a flat prior no coefficient would ever be in. Give each lag a variance.");
        }
        return new IndependentChain(
                        sample,
                        lags,
                        new Indicators(sample, lags, slab, options),
                        options.coefficients(),
                        options.covariance())
                .estimate();
    }

    /** The extras are 1 for a lag coefficient that is in, and 0 for one that is out, in the shape of [A_1 … A_p]. */
    private record Indicators(Sample sample, int lags, NormalCoefficients slab, Options options)
            implements IndependentChain.Step {
        @Override
        public List<String> extras() {
            List<String> names = Coefficients.names(sample, lags);
            return sample.variables().stream()
                    .flatMap(equation -> names.stream()
                            .skip(sample.terms().size())
                            .map(name -> "inclusion of " + name + " in " + equation))
                    .toList();
        }

        @Override
        public void settle(double[][] coefficients, double[] extras, SufficientStatistics data, Matrix precision) {
            Arrays.fill(extras, 1);
            slab.update(coefficients, data, precision, () -> 0);
        }

        /** Each indicator is drawn with its own coefficient integrated out, so it is never held in place by it. */
        @Override
        public void draw(
                double[][] coefficients,
                double[] extras,
                SufficientStatistics data,
                Matrix precision,
                RandomGenerator random) {
            int size = coefficients.length;
            int count = data.regressors();
            int terms = sample.terms().size();
            double[][] scores = new double[size][];
            Arrays.setAll(scores, i -> data.score(i, coefficients[i]));
            double[][] variances = Dense.copy(slab.variances());
            double[][] means = Dense.rows(slab.means());
            double priorOdds = Math.log(options.inclusion()) - Math.log1p(-options.inclusion());
            for (int i = 0, cell = 0; i < size; i++) {
                for (int j = terms; j < count; j++, cell++) {
                    double curvature = precision.get(i, i) * data.moments(j)[j];
                    double slope = curvature * coefficients[i][j];
                    for (int k = 0; k < size; k++) {
                        slope += precision.get(i, k) * scores[k][j];
                    }
                    double narrow = options.spike() * options.spike() * variances[i][j];
                    boolean included = variances[i][j] > 0
                            && random.nextDouble()
                                            * (1
                                                    + Math.exp(logEvidence(0, narrow, slope, curvature)
                                                            - logEvidence(
                                                                    means[i][j], variances[i][j], slope, curvature)
                                                            - priorOdds))
                                    < 1;
                    extras[cell] = included ? 1 : 0;
                    if (!included) {
                        variances[i][j] = narrow;
                        means[i][j] = 0;
                    }
                    double shrinkage = 1 + curvature * variances[i][j];
                    double value = (means[i][j] + slope * variances[i][j]) / shrinkage
                            + Math.sqrt(variances[i][j] / shrinkage) * random.nextGaussian();
                    Dense.add(scores[i], coefficients[i][j] - value, data.moments(j), 0, count);
                    coefficients[i][j] = value;
                }
            }
            new NormalCoefficients(Matrix.ofRows(means), variances, List.of())
                    .update(coefficients, data, precision, random::nextGaussian);
        }

        /** The log of the mean of exp(slope·b − curvature·b²/2) over a normal b. */
        private static double logEvidence(double mean, double variance, double slope, double curvature) {
            double shrinkage = 1 + curvature * variance;
            return ((slope * slope * variance + 2 * slope * mean - curvature * mean * mean) / shrinkage
                            - Math.log(shrinkage))
                    / 2;
        }

        @Override
        public Findings summary(List<double[]> extras, List<Double> levels) {
            int size = sample.variables().size();
            return Findings.of(
                    "inclusion",
                    Coefficients.ofLags(sample.variables(), Matrix.adopt(size, size * lags, Summaries.means(extras)))
                            .shownAs(Chart.TABLE, "Probability that each lag coefficient is in the model"));
        }
    }
}
