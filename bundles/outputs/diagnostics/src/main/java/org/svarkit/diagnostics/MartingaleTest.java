package org.svarkit.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * The generalized spectral test that the residuals are a martingale difference (Hong and Lee 2005), which with independent
 * non-Gaussian shocks holds only if these are fundamental (Chen, Choi and Escanciano 2017).
 */
@Component(service = Output.class, property = Method.NAME + "=martingale-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class MartingaleTest extends ResidualTest<MartingaleTest.Options> {
    /** The test keeps a number for each pair of dates. */
    private static final int MOST_DATES = 3000;

    public record Options(
            @Option(
                    value = "The bandwidth of Bartlett's kernel; the lags below it count.",
                    byDefault = "5",
                    min = 2,
                    max = 1000)
            int bandwidth,

            @Option(
                    value =
                            "Artificial samples for a bootstrap p-value; 0 gives the normal one, which rejects too rarely after a VAR.",
                    byDefault = "199",
                    min = 0,
                    max = 1_000_000)
            int draws,

            @Option(value = "The verdict rejects below this p-value.", byDefault = "0.05", min = 0, max = 1)
            double level) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests whether any function of a past residual predicts the current ones, as it does if non-Gaussian shocks are not fundamental.",
                "Chen, Choi and Escanciano (2017); Hong and Lee (2005); Kilian and Lütkepohl (2017), section 17.3.4",
                "{\"method\": \"martingale-test\", \"bandwidth\": 5}");
    }

    @Override
    Findings test(LinearModel model, Options options, RunContext context) {
        int dates = model.regression().observations();
        if (dates > MOST_DATES || 4 * options.bandwidth() > dates) {
            throw new InputException(
                    "bandwidth",
                    "this test takes from four times the bandwidth to " + MOST_DATES
                            + " observations, and the model has " + dates + ".");
        }
        List<TestStatistic> tests = Refitted.tests(
                model,
                fitted -> List.of(of(fitted.regression().residuals(), options.bandwidth())),
                options.draws(),
                ErrorDraws.independent(model, true),
                context);
        double p = tests.get(0).pValue();
        boolean normal = NormalityTests.joint(model.regression().residuals(), Standardisation.DOORNIK_HANSEN)
                        .pValue()
                > options.level();
        String evidence = String.format(Locale.ROOT, " (p = %.3f).", p);
        return Findings.EMPTY
                .with(
                        "verdict",
                        p < options.level()
                                ? "The residuals can be predicted from their past" + evidence
                                        + " The shocks are not fundamental, or the model is not linear or has too few lags. Consider forward-looking variables."
                                : "No sign that the shocks are nonfundamental" + evidence
                                        + (normal
                                                ? " But the residuals pass for normal, and then this test cannot tell."
                                                : ""))
                .with(
                        "tests",
                        TestStatistic.table(
                                "Test that the residuals are a martingale difference",
                                tests,
                                new Axis("test", List.of("generalized spectrum"))));
    }

    /**
     * (Σ_j k_j²·(T − j)∫|Cov(ε_t, e^(iv'ε_(t-j)))|²dW − C)/√D for whitened residuals and a standard normal W, under which the
     * integrals are sums of exp(−|ε_s − ε_t|²/2). C is the sum's mean and D its variance under independence.
     */
    private static TestStatistic of(Matrix residuals, int bandwidth) {
        Matrix centred = Algebra.centred(residuals);
        double[][] errors = Dense.rows(Cholesky.ofResiduals(LongRunCovariance.autocovariance(centred, 0))
                .whiten(centred.transpose())
                .transpose());
        int dates = errors.length;
        double[][] kernel = centredKernel(errors);
        double meanSquare = Arrays.stream(kernel)
                        .mapToDouble(row -> Subspaces.dot(row, row))
                        .sum()
                / dates
                / dates;
        double[] offDiagonal = new double[bandwidth];
        for (int t = 1; t < dates; t++) {
            for (int s = 1; s < t; s++) {
                double product = 2 * Subspaces.dot(errors[s], errors[t]);
                for (int lag = 1; lag < bandwidth && lag <= s; lag++) {
                    offDiagonal[lag] += product * kernel[t - lag][s - lag];
                }
            }
        }
        double sum = 0;
        double variance = 0;
        for (int lag = 1; lag < bandwidth; lag++) {
            // The terms with s = t are C.
            double weight = Math.pow(1 - (double) lag / bandwidth, 2);
            sum += weight * offDiagonal[lag] / (dates - lag);
            variance += 2 * weight * weight * residuals.columns() * meanSquare;
        }
        double statistic = sum / Math.sqrt(variance);
        return new TestStatistic(
                statistic,
                Double.NaN,
                statistic > 0 ? PValues.normal(statistic) / 2 : 1 - PValues.normal(statistic) / 2);
    }

    private static double[][] centredKernel(double[][] errors) {
        int dates = errors.length;
        double[][] kernel = new double[dates][dates];
        double[] squares = Arrays.stream(errors)
                .mapToDouble(row -> Subspaces.dot(row, row))
                .toArray();
        for (int t = 0; t < dates; t++) {
            for (int s = 0; s <= t; s++) {
                kernel[t][s] = Math.exp(Subspaces.dot(errors[s], errors[t]) - (squares[s] + squares[t]) / 2);
                kernel[s][t] = kernel[t][s];
            }
        }
        double[] means = new double[dates];
        Arrays.stream(kernel).forEach(row -> Dense.add(means, 1.0 / dates, row, 0, dates));
        double mean = Arrays.stream(means).sum() / dates;
        for (int t = 0; t < dates; t++) {
            for (int s = 0; s < dates; s++) {
                kernel[t][s] += mean - means[s] - means[t];
            }
        }
        return kernel;
    }
}
