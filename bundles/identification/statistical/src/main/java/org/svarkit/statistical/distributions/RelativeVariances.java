package org.svarkit.statistical.distributions;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** Gaussian shocks with variance 1 in one regime and λ in each other. A shock's parameters are its log λ. */
abstract class RelativeVariances implements ShockDistribution {
    static final double LOG_TWO_PI = Math.log(2 * Math.PI);

    /** The first has the unit variances. */
    final List<?> regimes;

    private final double largestLog;

    /** @param floor the least λ; its inverse is the greatest */
    RelativeVariances(List<?> regimes, double floor) {
        this.regimes = regimes;
        this.largestLog = -Math.log(floor);
    }

    @Override
    public final int perShock() {
        return regimes.size() - 1;
    }

    final int place(int shock, int regime) {
        return shared() + shock * perShock() + regime - 1;
    }

    final double logVariance(double[] parameters, int shock, int regime) {
        return regime == 0 ? 0 : parameters[place(shock, regime)];
    }

    /** The likelihood is unbounded where a variance vanishes, so a search that heads there fails. */
    final boolean isAdmissible(double[] parameters) {
        for (int i = shared(); i < parameters.length; i++) {
            if (!(Math.abs(parameters[i]) < largestLog)) {
                return false;
            }
        }
        return true;
    }

    final double admissibleLog(double variance) {
        return Math.max(-0.9 * largestLog, Math.min(0.9 * largestLog, Math.log(variance)));
    }

    @Override
    public final double rank(double[] parameters, int shock) {
        return logVariance(parameters, shock, 1);
    }

    @Override
    public Findings estimates(double[] parameters, List<String> shocks) {
        return Findings.of("relative_variances", table(parameters, shocks).uncertain());
    }

    private LabelledArray table(double[] parameters, List<String> shocks) {
        return LabelledArray.of(
                        Matrix.of(perShock(), shocks.size(), (m, k) -> Math.exp(logVariance(parameters, k, m + 1))),
                        new Axis("regime", regimes.subList(1, regimes.size())),
                        new Axis("shock", shocks))
                .shownAs(Chart.TABLE, "Variances of the shocks, relative to regime " + regimes.get(0));
    }

    /** [shock][date], given the weight of each regime as [regime][date]. */
    final double[][] variances(LikelihoodMaximum fit, double[][] weights) {
        return Dense.rows(Algebra.times(
                Matrix.of(fit.shocks().length, regimes.size(), (k, m) -> Math.exp(logVariance(fit.parameters(), k, m))),
                Matrix.ofRows(weights)));
    }

    public final Findings errors(LikelihoodMaximum fit) {
        return Findings.of(
                "relative_variance_standard_errors",
                fit.errors(parameters -> table(parameters, fit.names()), "Standard errors of the relative variances"));
    }

    /**
     * If two shocks' variances are equal, any rotation of them fits, and the estimate is the one that makes them
     * differ most. So the Wald statistic is not χ²(M − 1); the 2(M − 1) degrees of freedom of the pair's whole
     * covariances bound it. With three or more regimes the verdict rests on a {@link #simulated} test instead.
     */
    @Override
    public Separation separation(LikelihoodMaximum fit) {
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        Map<String, TestStatistic> simulated = new LinkedHashMap<>();
        List<List<String>> alike = new ArrayList<>();
        for (int first = 0; first < fit.names().size(); first++) {
            for (int second = first + 1; second < fit.names().size(); second++) {
                TestStatistic test = equality(fit, first, second);
                List<String> pair = List.of(fit.names().get(first), fit.names().get(second));
                tests.put(String.join(" = ", pair), test);
                Optional<TestStatistic> exact =
                        regimes.size() > 2 ? simulated(fit, first, second, test) : Optional.empty();
                exact.ifPresent(own -> simulated.put(String.join(" = ", pair), own));
                if (!(exact.orElse(test).pValue() < Separation.LEVEL)) {
                    alike.add(pair);
                }
            }
        }
        Findings evidence = tests.isEmpty()
                ? Findings.EMPTY
                : Findings.of(
                        "equal_variance_tests", TestStatistic.table("Tests that relative variances are equal", tests));
        return new Separation(
                alike,
                "their variances change alike",
                simulated.isEmpty()
                        ? evidence
                        : evidence.with(
                                "simulated_equal_variance_tests",
                                TestStatistic.table(
                                        "The same with simulated p-values, on which the verdict rests", simulated)));
    }

    /** A test of the pair with the right size, beside the conservative Wald test. */
    Optional<TestStatistic> simulated(LikelihoodMaximum fit, int first, int second, TestStatistic wald) {
        return Optional.of(SimulatedEquality.ofWald(wald.statistic(), regimes.size()));
    }

    TestStatistic equality(LikelihoodMaximum fit, int first, int second) {
        UnaryOperator<double[]> gaps = parameters -> IntStream.range(1, regimes.size())
                .mapToDouble(m -> logVariance(parameters, first, m) - logVariance(parameters, second, m))
                .toArray();
        Matrix covariance = Curvature.covarianceOf(gaps, fit.parameters(), fit.covariance());
        return TestStatistic.chiSquare(
                Cholesky.of(covariance).isEmpty()
                        ? 0
                        : TestStatistic.wald(gaps.apply(fit.parameters()), covariance)
                                .statistic(),
                2 * perShock());
    }
}
