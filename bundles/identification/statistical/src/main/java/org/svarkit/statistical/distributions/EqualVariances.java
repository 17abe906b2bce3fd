package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Labels;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;

/** The test that relative variances in two regimes are equal, for elliptical errors (Lütkepohl, Meitz, Netšunajev and Saikkonen 2021). */
final class EqualVariances {

    private EqualVariances() {}

    static TestStatistic test(LikelihoodMaximum fit, RegimeSamples regimes, int... shocks) {
        double[] logs =
                Arrays.stream(shocks).mapToDouble(k -> fit.parameters()[k]).toArray();
        double dispersion =
                Math.log(Arrays.stream(logs).map(Math::exp).average().orElseThrow())
                        - Arrays.stream(logs).average().orElseThrow();
        double variance = Arrays.stream(regimes.rows())
                .mapToDouble(rows ->
                        kurtosisFactor(fit.model().regression().residuals().selectRows(rows)) / rows.length)
                .sum();
        return TestStatistic.chiSquare(
                shocks.length * dispersion / variance, (shocks.length + 2) * (shocks.length - 1) / 2.0);
    }

    /** 1 + κ: a third of the residuals' mean kurtosis, with corrections for the mean and for small samples. */
    private static double kurtosisFactor(Matrix residuals) {
        int dates = residuals.rows();
        double factor = IntStream.range(0, residuals.columns())
                .mapToObj(residuals::column)
                .mapToDouble(values -> {
                    double squared = Math.pow(Separation.centralMoment(values, 2), 2);
                    double fourth = (dates * Separation.centralMoment(values, 4) - 6 * squared) / (dates - 4);
                    return fourth / (3 * (dates * squared - fourth) / (dates - 1));
                })
                .average()
                .orElseThrow();
        return factor > 0 && Double.isFinite(factor) ? factor : 1;
    }

    /** Adds the tests of three and more neighbouring variances. */
    static Separation withGroups(Separation pairs, LikelihoodMaximum fit, RegimeSamples regimes) {
        int size = fit.names().size();
        int[] order = Labels.conventional(fit.impact(), fit.model().covariance(), k -> fit.parameters()[k])
                .order();
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        for (int from = 0; from < size; from++) {
            for (int to = from + 3; to <= size; to++) {
                int[] group = Arrays.copyOfRange(order, from, to);
                tests.put(
                        Arrays.stream(group).mapToObj(fit.names()::get).collect(Collectors.joining(" = ")),
                        test(fit, regimes, group));
            }
        }
        return tests.isEmpty()
                ? pairs
                : new Separation(
                        pairs.groups(),
                        pairs.reason(),
                        pairs.evidence()
                                .with(
                                        "equal_variance_group_tests",
                                        TestStatistic.table("Tests that several relative variances are equal", tests)));
    }
}
