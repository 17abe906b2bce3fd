package org.svarkit.timevarying.structural;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.common.chains.Scans;
import org.svarkit.common.chains.Slices;
import org.svarkit.common.chains.StudentScales;
import org.svarkit.common.volatility.HiddenPath;
import org.svarkit.common.volatility.LogChiSquareMixture;
import org.svarkit.common.volatility.WeightedMoments;
import org.svarkit.common.volatility.WeightedVar;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.timevarying.structural.SvarLayout.Parameter;

/** One sweep of {@link VolatilitySvar}: the Student scales, each row of B0, each equation's slopes, and each volatility. It serves one chain. */
final class SvarSweep implements BiConsumer<double[], RandomGenerator> {
    /** Keeps the log of a shock that is exactly zero finite. */
    private static final double OFFSET = 1e-8;
    /** The usual widths of the posteriors of ω and ρ. */
    private static final double STEP_SPREAD = 0.3;

    private static final double PERSISTENCE_SPREAD = 0.3;

    private final SvarLayout layout;
    private final int size;
    private final int dates;
    private final WeightedVar model;
    private final double[][] means;
    /** [shock][date] */
    private final double[][] studentScales;

    private final HiddenPath path;

    SvarSweep(SvarLayout layout) {
        this.layout = layout;
        size = layout.size();
        dates = layout.dates();
        model = new WeightedVar(
                LagRegression.rawRegressors(layout.sample(), layout.options().lags()),
                LagRegression.rawTargets(layout.sample()),
                false,
                (i, j) -> i * layout.count() + j);
        means = Dense.rows(layout.means());
        studentScales = new double[size][dates];
        Arrays.stream(studentScales).forEach(row -> Arrays.fill(row, 1));
        path = new HiddenPath(dates);
    }

    @Override
    public void accept(double[] state, RandomGenerator random) {
        model.findResiduals(state);
        model.findShocks(layout.equations(state));
        // The shocks are relabelled between sweeps, which leaves the posterior intact only if a sweep treats all labels
        // alike.
        for (int i : Scans.shuffled(size, random)) {
            findPrecisions(i, state, random);
            drawRow(i, state, random);
        }
        double[][] variances = layout.horseshoe()
                .map(prior -> prior.variances(state, layout.horseshoeStart()))
                .orElse(layout.variances());
        double[][] equations = layout.equations(state);
        model.drawSlopes(equations, means, variances, state, random);
        model.findShocks(equations);
        layout.horseshoe()
                .ifPresent(prior ->
                        prior.draw((i, j) -> state[i * layout.count() + j], state, layout.horseshoeStart(), random));
        for (int i = 0; i < size && layout.options().hasVolatility(); i++) {
            drawVolatility(i, state, random);
        }
    }

    private void findPrecisions(int shock, double[] state, RandomGenerator random) {
        double[] own = model.precisions(shock);
        int first = layout.path(shock);
        Arrays.setAll(own, t -> Math.exp(-state[first + t]));
        if (layout.options().hasTails()) {
            double[] squares = new double[dates];
            Arrays.setAll(squares, t -> Math.pow(model.shock(shock)[t], 2) * own[t]);
            double freedom = StudentScales.freedom(state[layout.at(shock, Parameter.FREEDOM)], squares, 1, random);
            state[layout.at(shock, Parameter.FREEDOM)] = freedom;
            Arrays.setAll(studentScales[shock], t -> StudentScales.scale(freedom, squares[t], 1, random));
            Arrays.setAll(own, t -> own[t] / studentScales[shock][t]);
        }
    }

    /**
     * The free elements b have density ∝ |w'b|^T·exp(−b'Sb/2), where w is orthogonal to the other rows. With S = R'R, the part of
     * Rb along R'⁻¹w is ±√χ²(T + 1) and the rest is normal (Waggoner and Zha 2003). The sign is that of the row before.
     */
    private void drawRow(int shock, double[] state, RandomGenerator random) {
        int[] free = layout.free()[shock];
        double[][] factor = WeightedMoments.of(
                Arrays.stream(free).mapToObj(j -> model.residuals()[j]).toArray(double[][]::new),
                model.precisions(shock),
                new double[dates]);
        IntStream.range(0, free.length)
                .forEach(k -> factor[k][k] +=
                        layout.scales()[free[k]] / layout.options().structuralVariance());
        Dense.factor(factor);
        Matrix impact = layout.impact(state);
        double[] along =
                Arrays.stream(free).mapToDouble(j -> impact.get(j, shock)).toArray();
        Dense.solveTransposed(factor, along);
        double length = Subspaces.length(along);
        double[] row = Variates.normals(free.length, random);
        Dense.add(
                row,
                (Math.sqrt(Variates.chiSquare(dates + 1.0, random)) - Subspaces.dot(row, along) / length) / length,
                along,
                0,
                row.length);
        Dense.solve(factor, row);
        IntStream.range(0, free.length).forEach(k -> state[layout.row(shock) + free[k]] = row[k]);
    }

    /** Given the mixture, log e² = g + noise with g = ωh. ω and ρ are drawn with g integrated out, and then g. */
    private void drawVolatility(int shock, double[] state, RandomGenerator random) {
        int first = layout.path(shock);
        double[] errors = model.shock(shock);
        for (int t = 0; t < dates; t++) {
            double logSquare = Math.log(errors[t] * errors[t] / studentScales[shock][t] + OFFSET);
            LogChiSquareMixture.observe(path, t, logSquare, state[first + t], random);
        }
        double stepVariance = Math.exp(state[layout.at(shock, Parameter.LOG_STEP_VARIANCE)]);
        double before = state[layout.at(shock, Parameter.PERSISTENCE)];
        double step = Math.abs(Slices.draw(
                omega -> path.logLikelihood(law(omega, before)) - omega * omega / stepVariance / 2,
                state[layout.at(shock, Parameter.STEP)] * (random.nextBoolean() ? 1 : -1),
                STEP_SPREAD,
                random));
        double persistence = Slices.draw(
                rho -> Math.abs(rho) < 1 ? path.logLikelihood(law(step, rho)) : Double.NEGATIVE_INFINITY,
                before,
                PERSISTENCE_SPREAD,
                random);
        path.draw(law(step, persistence), state, first, random);
        state[layout.at(shock, Parameter.STEP)] = step;
        state[layout.at(shock, Parameter.PERSISTENCE)] = persistence;
        state[layout.at(shock, Parameter.LOG_STEP_VARIANCE)] = logInverseGaussian(
                0.5, step * step, 2 / layout.options().volatilityScale(), Math.log(stepVariance), random);
        // Given h, ω is the normal coefficient of a regression.
        double[] moments = path.regressionOn(state, first);
        double precision = 1 / stepVariance + moments[0] / (step * step);
        state[layout.at(shock, Parameter.LOG_DENSITY_AT_ZERO)] =
                (Math.log(precision / (2 * Math.PI)) - Math.pow(moments[1] / step, 2) / precision) / 2;
        drawLevel(shock, state, random);
    }

    private static HiddenPath.Law law(double step, double persistence) {
        return new HiddenPath.Law(0, step * step, persistence, step * step);
    }

    /** A step for the log of a generalized inverse Gaussian, whose density is ∝ x^(p − 1)·exp(−(χ/x + ψx)/2). */
    private static double logInverseGaussian(
            double power, double chi, double psi, double current, RandomGenerator random) {
        return Slices.draw(log -> power * log - (chi * Math.exp(-log) + psi * Math.exp(log)) / 2, current, 1, random);
    }

    /** Adds d to all log variances and multiplies the equation by exp(d/2). The data cannot tell, so only the priors and the Jacobian count. */
    private void drawLevel(int shock, double[] state, RandomGenerator random) {
        int first = layout.path(shock);
        double persistence = state[layout.at(shock, Parameter.PERSISTENCE)];
        double variance = Math.pow(state[layout.at(shock, Parameter.STEP)], 2);
        double curvature = 1 + (dates - 1) * Math.pow(1 - persistence, 2);
        double slope = state[first]
                + (1 - persistence)
                        * IntStream.range(first + 1, first + dates)
                                .mapToDouble(cell -> state[cell] - persistence * state[cell - 1])
                                .sum();
        int[] free = layout.free()[shock];
        double prior = Arrays.stream(free)
                        .mapToDouble(j -> Math.pow(state[layout.row(shock) + j], 2) * layout.scales()[j])
                        .sum()
                / layout.options().structuralVariance();
        double shift = Slices.draw(
                d -> (free.length * d - prior * Math.exp(d) - (curvature * d + 2 * slope) * d / variance) / 2,
                0,
                Math.sqrt(variance / curvature),
                random);
        IntStream.range(first, first + dates).forEach(cell -> state[cell] += shift);
        Arrays.stream(free).forEach(j -> state[layout.row(shock) + j] *= Math.exp(shift / 2));
    }
}
