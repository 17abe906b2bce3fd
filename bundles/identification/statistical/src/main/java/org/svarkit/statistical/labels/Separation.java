package org.svarkit.statistical.labels;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * Whether the data tell the shocks apart (Kilian and Lütkepohl 2017, condition 14.3.4 and section 14.5.1).
 *
 * @param groups each holds shocks that may be mixtures of each other
 * @param reason what such shocks have in common: "their variances change alike"
 * @param evidence the tests behind the verdict
 */
public record Separation(List<List<String>> groups, String reason, Findings evidence) {
    public static final double LEVEL = 0.05;

    /** Where at most one shock may lack a feature, from a test of each for it. */
    public static Separation ofSingles(
            List<String> shocks, List<TestStatistic> tests, String reason, String key, String title) {
        List<String> plain = IntStream.range(0, shocks.size())
                .filter(k -> !(tests.get(k).pValue() < LEVEL))
                .mapToObj(shocks::get)
                .toList();
        return new Separation(
                plain.size() > 1 ? List.of(plain) : List.of(),
                reason,
                Findings.of(key, TestStatistic.table(title, tests, new Axis("shock", shocks))));
    }

    /** At most one shock may be Gaussian. */
    public static Separation ofNormality(List<String> names, double[][] shocks) {
        return ofSingles(
                names,
                Arrays.stream(shocks).map(Separation::jarqueBera).toList(),
                "they look Gaussian",
                "normality_tests",
                "Jarque-Bera tests of the shocks; at most one may be Gaussian");
    }

    public static TestStatistic jarqueBera(double[] values) {
        double variance = centralMoment(values, 2);
        double skewness = centralMoment(values, 3) / Math.pow(variance, 1.5);
        double excess = centralMoment(values, 4) / (variance * variance) - 3;
        return TestStatistic.chiSquare(values.length * (skewness * skewness / 6 + excess * excess / 24), 2);
    }

    public static double centralMoment(double[] values, int order) {
        double mean = Arrays.stream(values).average().orElse(0);
        return Arrays.stream(values)
                .map(value -> Math.pow(value - mean, order))
                .average()
                .orElse(0);
    }

    public Findings report(RunContext context) {
        String listed =
                groups.stream().map(group -> String.join(" and ", group)).collect(Collectors.joining("; "));
        String verdict = groups.isEmpty()
                ? "The data tell the shocks apart, by tests at the 5% level."
                : "The data do not identify " + listed + ": " + reason + ", by tests at the 5% level.";
        if (!groups.isEmpty()) {
            context.warn(
                    "shocks-not-identified",
                    verdict
                            + " Unless restrictions separate them, their responses may be mixtures of other shocks', and a test of restrictions that does not reject says little. Add such restrictions, or try another scheme.");
        }
        Findings findings = Findings.EMPTY.with("identified", groups.isEmpty()).with("verdict", verdict);
        return (groups.isEmpty() ? findings : findings.with("not_told_apart", listed)).withAll(evidence);
    }
}
