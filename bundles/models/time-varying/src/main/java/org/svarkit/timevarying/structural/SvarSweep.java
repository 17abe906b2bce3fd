package org.svarkit.timevarying.structural;

import java.util.Arrays;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.common.chains.Slices;
import org.svarkit.common.chains.StudentScales;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.BandedNormal;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.timevarying.LogChiSquareMixture;
import org.svarkit.timevarying.WeightedMoments;
import org.svarkit.timevarying.structural.SvarLayout.Parameter;

/** One sweep of {@link VolatilitySvar}: the Student scales, each row of B0, each equation's slopes, and each volatility. It serves one chain. */
final class SvarSweep implements BiConsumer<double[], RandomGenerator> {
    /** Keeps the log of a shock that is exactly zero finite. */
    private static final double OFFSET = 1e-8;

    private final SvarLayout layout;
    private final int size;
    private final int dates;
    /** These are [column][date]. */
    private final double[][] regressors;

    private final double[][] targets;
    private final double[][] residuals;
    private final double[][] shocks;
    private final double[][] studentScales;
    private final double[][] precisions;
    private final LogChiSquareMixture mixture = new LogChiSquareMixture();
    private final BandedNormal path;

    SvarSweep(SvarLayout layout) {
        this.layout = layout;
        size = layout.size();
        dates = layout.dates();
        regressors = Dense.rows(
                LagRegression.rawRegressors(layout.sample(), layout.options().lags())
                        .transpose());
        targets = Dense.rows(LagRegression.rawTargets(layout.sample()).transpose());
        residuals = new double[size][dates];
        shocks = new double[size][dates];
        studentScales = new double[size][dates];
        Arrays.stream(studentScales).forEach(row -> Arrays.fill(row, 1));
        precisions = new double[size][dates];
        path = new BandedNormal(dates, 1);
    }

    @Override
    public void accept(double[] state, RandomGenerator random) {
        IntStream.range(0, size).forEach(i -> findResiduals(i, state));
        for (int i = 0; i < size; i++) {
            findPrecisions(i, state, random);
            drawRow(i, state, random);
            findShocks(i, state);
        }
        double[][] variances = layout.horseshoe()
                .map(prior -> prior.variances(state, layout.horseshoeStart()))
                .orElse(layout.variances());
        IntStream.range(0, size).forEach(i -> drawSlopes(i, variances[i], state, random));
        layout.horseshoe()
                .ifPresent(prior ->
                        prior.draw((i, j) -> state[i * layout.count() + j], state, layout.horseshoeStart(), random));
        for (int i = 0; i < size && layout.options().hasVolatility(); i++) {
            drawVolatility(i, state, random);
        }
    }

    private void findResiduals(int equation, double[] state) {
        double[] factors = new double[regressors.length];
        Arrays.setAll(factors, j -> -state[equation * factors.length + j]);
        System.arraycopy(targets[equation], 0, residuals[equation], 0, dates);
        Dense.addAll(residuals[equation], factors, regressors, factors.length, 0, dates);
    }

    private void findShocks(int shock, double[] state) {
        Arrays.fill(shocks[shock], 0);
        Dense.addAll(
                shocks[shock],
                Arrays.copyOfRange(state, layout.row(shock), layout.row(shock) + size),
                residuals,
                size,
                0,
                dates);
    }

    private void findPrecisions(int shock, double[] state, RandomGenerator random) {
        double[] own = precisions[shock];
        int first = layout.path(shock);
        Arrays.setAll(own, t -> Math.exp(-state[first + t]));
        if (layout.options().hasTails()) {
            findShocks(shock, state);
            double[] squares = new double[dates];
            Arrays.setAll(squares, t -> shocks[shock][t] * shocks[shock][t] * own[t]);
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
                Arrays.stream(free).mapToObj(j -> residuals[j]).toArray(double[][]::new),
                precisions[shock],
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

    /** Every shock whose equation holds this variable tells of its slopes. */
    private void drawSlopes(int equation, double[] variances, double[] state, RandomGenerator random) {
        double[] weights = new double[dates];
        double[] target = new double[dates];
        double[] own = residuals[equation];
        for (int i = 0; i < size; i++) {
            double weight = state[layout.row(i) + equation];
            for (int t = 0; t < dates; t++) {
                shocks[i][t] -= weight * own[t];
                weights[t] += weight * weight * precisions[i][t];
                target[t] += weight * precisions[i][t] * (shocks[i][t] + weight * targets[equation][t]);
            }
        }
        int[] free = IntStream.range(0, regressors.length)
                .filter(j -> variances[j] > 0)
                .toArray();
        double[][] system = WeightedMoments.of(
                Arrays.stream(free).mapToObj(j -> regressors[j]).toArray(double[][]::new), weights, target);
        for (int k = 0; k < free.length; k++) {
            system[k][k] += 1 / variances[free[k]];
            system[k][free.length] += layout.means().get(equation, free[k]) / variances[free[k]];
        }
        double[] drawn = Variates.normal(system, random);
        IntStream.range(0, free.length).forEach(k -> state[equation * regressors.length + free[k]] = drawn[k]);
        findResiduals(equation, state);
        IntStream.range(0, size).forEach(i -> Dense.add(shocks[i], state[layout.row(i) + equation], own, 0, dates));
    }

    /** Given the mixture, log e² = ωh + noise. ω is drawn given h, and again given g = ωh, as each alone mixes badly somewhere. */
    private void drawVolatility(int shock, double[] state, RandomGenerator random) {
        int first = layout.path(shock);
        double step = state[layout.at(shock, Parameter.STEP)];
        double persistence = state[layout.at(shock, Parameter.PERSISTENCE)];
        double stepVariance = Math.exp(state[layout.at(shock, Parameter.LOG_STEP_VARIANCE)]);
        double[] observed = new double[dates];
        double[] weights = new double[dates];
        for (int t = 0; t < dates; t++) {
            double logSquare = Math.log(shocks[shock][t] * shocks[shock][t] / studentScales[shock][t] + OFFSET);
            int component = mixture.component(logSquare - state[first + t], random);
            observed[t] = logSquare - mixture.mean(component);
            weights[t] = mixture.precision(component);
            path.addPrecision(t, t, (t == dates - 1 ? 1 : 1 + persistence * persistence) + step * step * weights[t]);
            path.addLinear(t, step * weights[t] * observed[t]);
            if (t > 0) {
                path.addPrecision(t, t - 1, -persistence);
            }
        }
        double[] standard = new double[dates];
        path.draw(standard, 0, random);
        double precision = 1 / stepVariance;
        double linear = 0;
        for (int t = 0; t < dates; t++) {
            precision += weights[t] * standard[t] * standard[t];
            linear += weights[t] * standard[t] * observed[t];
        }
        state[layout.at(shock, Parameter.LOG_DENSITY_AT_ZERO)] =
                (Math.log(precision / (2 * Math.PI)) - linear * linear / precision) / 2;
        double signed = linear / precision + random.nextGaussian() / Math.sqrt(precision);
        IntStream.range(0, dates).forEach(t -> state[first + t] = signed * standard[t]);
        drawParameters(shock, signed * signed, stepVariance, state, random);
        drawLevel(shock, state, random);
    }

    private void drawParameters(
            int shock, double squaredStep, double stepVariance, double[] state, RandomGenerator random) {
        double[] logs = Arrays.copyOfRange(state, layout.path(shock), layout.path(shock) + dates);
        double[] before = Arrays.copyOf(logs, dates - 1);
        double lagged = Subspaces.dot(before, before);
        double product = Subspaces.dot(before, Arrays.copyOfRange(logs, 1, dates));
        double spread = Math.sqrt(squaredStep / lagged);
        double centre = product / lagged;
        double persistence =
                centre + spread * Variates.truncatedNormal((-1 - centre) / spread, (1 - centre) / spread, random);
        double squares = Subspaces.dot(logs, logs) - 2 * persistence * product + persistence * persistence * lagged;
        double logSquaredStep =
                logInverseGaussian((1.0 - dates) / 2, squares, 1 / stepVariance, Math.log(squaredStep), random);
        state[layout.at(shock, Parameter.PERSISTENCE)] = persistence;
        state[layout.at(shock, Parameter.STEP)] = Math.exp(logSquaredStep / 2);
        state[layout.at(shock, Parameter.LOG_STEP_VARIANCE)] = logInverseGaussian(
                0.5, Math.exp(logSquaredStep), 2 / layout.options().volatilityScale(), Math.log(stepVariance), random);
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
