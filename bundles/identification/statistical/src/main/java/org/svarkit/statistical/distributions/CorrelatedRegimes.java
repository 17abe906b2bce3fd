package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockLikelihood;

/** Σ_m = GΛ_m^½ R Λ_m^½ G' in known regimes (Kilian and Lütkepohl 2017, equation 14.4.2). The shared parameters are R below its diagonal. */
public final class CorrelatedRegimes extends RelativeVariances {
    private final RegimeSamples known;
    private final int size;

    public CorrelatedRegimes(RegimeSamples known, int size) {
        super(known.labels(), 1e-9);
        this.known = known;
        this.size = size;
    }

    @Override
    public int shared() {
        return size * (size - 1) / 2;
    }

    private static int pair(int first, int second) {
        return Math.max(first, second) * (Math.max(first, second) - 1) / 2 + Math.min(first, second);
    }

    @Override
    public Matrix correlation(double[] parameters, int count) {
        return Matrix.of(size, size, (i, j) -> i == j ? 1 : parameters[pair(i, j)]);
    }

    @Override
    public double logDensity(double[][] shocks, double[] parameters, double[][] byShock, double[] byParameter) {
        Optional<Cholesky> factor = Cholesky.of(correlation(parameters, size));
        if (factor.isEmpty() || !isAdmissible(parameters)) {
            return Double.NEGATIVE_INFINITY;
        }
        Matrix inverse = factor.get().inverse();
        double sum = 0;
        for (int m = 0; m < known.count(); m++) {
            int regime = m;
            int[] rows = known.rows()[m];
            double[] scales = IntStream.range(0, size)
                    .mapToDouble(k -> Math.exp(-logVariance(parameters, k, regime) / 2))
                    .toArray();
            Matrix standard = Matrix.of(size, rows.length, (k, t) -> scales[k] * shocks[k][rows[t]]);
            Matrix scores = Algebra.times(inverse, standard);
            sum += rows.length * (size * LOG_TWO_PI + factor.get().logDeterminant());
            for (int k = 0; k < size; k++) {
                double[] score = scores.row(k);
                double squares = Subspaces.dot(score, standard.row(k));
                sum += squares + rows.length * logVariance(parameters, k, m);
                for (int t = 0; t < rows.length; t++) {
                    byShock[k][rows[t]] = -scales[k] * score[t];
                }
                if (m > 0) {
                    byParameter[place(k, m)] = (squares - rows.length) / 2;
                }
                for (int other = 0; other < k; other++) {
                    byParameter[pair(k, other)] +=
                            Subspaces.dot(score, scores.row(other)) - rows.length * inverse.get(k, other);
                }
            }
        }
        return -sum / 2;
    }

    @Override
    public double[] start(ShockLikelihood likelihood, int index, int count, RandomGenerator random) {
        double[] uncorrelated = new KnownRegimes(known).start(likelihood, index, count, random);
        return ShockLikelihood.point(
                Arrays.copyOf(uncorrelated, size * size),
                random.doubles(shared(), -1, 1)
                        .map(value -> index == 0 ? 0 : value / size)
                        .toArray(),
                Arrays.copyOfRange(uncorrelated, size * size, uncorrelated.length));
    }

    @Override
    public double[] arranged(double[] parameters, Arrangement arrangement) {
        double[] arranged = super.arranged(parameters, arrangement);
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                arranged[pair(i, j)] = arrangement.signs()[i]
                        * arrangement.signs()[j]
                        * parameters[pair(arrangement.order()[i], arrangement.order()[j])];
            }
        }
        return arranged;
    }

    private LabelledArray correlations(double[] parameters, List<String> shocks) {
        return LabelledArray.of(
                        correlation(parameters, size), new Axis("shock", shocks), new Axis("other_shock", shocks))
                .shownAs(Chart.TABLE, "Correlation of the shocks");
    }

    @Override
    public Findings estimates(double[] parameters, List<String> shocks) {
        return super.estimates(parameters, shocks)
                .with("correlation", correlations(parameters, shocks).uncertain());
    }

    @Override
    public Findings report(LikelihoodMaximum fit, RunContext context) {
        context.warn(
                "correlated-shocks",
                "The shocks are correlated, so a response moves one of them while holding the others, and variance shares,"
                        + " which take them to be uncorrelated, do not apply. Report responses only.");
        return errors(fit)
                .with(
                        "correlation_standard_errors",
                        fit.errors(
                                parameters -> correlations(parameters, fit.names()),
                                "Standard errors of the correlations"))
                .withAll(known.report(fit.model()));
    }

    /** A correlation that could be anywhere between −1 and 1 shows that the Jacobian is short of full rank, or nearly. */
    /** The shocks' correlation gives the null another distribution, so the bound stays. */
    @Override
    Optional<TestStatistic> simulated(LikelihoodMaximum fit, int first, int second, TestStatistic wald) {
        return Optional.empty();
    }

    @Override
    public Separation separation(LikelihoodMaximum fit) {
        Separation variances = super.separation(fit);
        Set<List<String>> groups = new LinkedHashSet<>(variances.groups());
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < i; j++) {
                if (!(PValues.normalWidth(1 - Separation.LEVEL)
                                * Math.sqrt(fit.covariance().get(pair(i, j), pair(i, j)))
                        < 1)) {
                    groups.add(List.of(fit.names().get(j), fit.names().get(i)));
                }
            }
        }
        return new Separation(
                List.copyOf(groups),
                "their variances change alike, or leave their correlation open",
                variances.evidence());
    }

    @Override
    public Optional<Volatility> volatility(LikelihoodMaximum fit) {
        return Optional.of(known.resampling(fit.model().regression().residuals()));
    }
}
