package org.svarkit.projections.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.optimise.Peaks;
import org.svarkit.numerics.regression.LagRegression;

/**
 * Bayesian local projections (Ferreira, Miranda-Agrippino and Ricco 2025): at each horizon a conjugate prior centres the projection on
 * the iterated VAR of a presample, with Minnesota variances times λ_h².
 */
public final class VarPrior {
    /** Of λ_h, in logs. */
    private static final double LEAST = Math.log(1e-3);

    private static final double MOST = Math.log(10);

    public record Options(
            @Option(
                    value =
                            "The number of first dates that the prior's VAR is fitted to. The projections leave them out.",
                    min = 3)
            int presample,

            @Option(
                    value =
                            "The tightness λ at all horizons; near 0 gives the VAR. Default: by each horizon's marginal likelihood.",
                    min = 1e-9,
                    max = 1e9)
            Optional<Double> tightness,

            @Option(
                    "A Bayesian prior for the presample's VAR, as in bvar, whose posterior mean is then the centre. Default: least squares.")
            Optional<Configured<Prior<?>>> varPrior) {}

    private final Matrix regressors;
    private final Matrix targets;
    /** The prior's standard deviations at λ = 1, for the lags. */
    private final double[] deviations;
    /** By lead from 0: the VAR's coefficients on the lags, [regressor, variable], and its error covariance. */
    private final List<Matrix> means = new ArrayList<>();

    private final List<Matrix> covariances = new ArrayList<>();
    private final double[] tightness;

    /** @param var of the presample */
    VarPrior(LinearModel var, Sample sample, int horizon, Optional<Double> given) {
        int lags = sample.initialRows();
        int size = sample.variables().size();

        Matrix all = LagRegression.rawRegressors(sample, lags);
        regressors = all.block(0, 1, all.rows(), size * lags);
        targets = LagRegression.rawTargets(sample);
        deviations = Matrix.of(
                        lags,
                        size,
                        (lag, j) -> 1 / ((lag + 1) * Math.sqrt(var.covariance().get(j, j))))
                .toArray();
        Matrix companion = Companion.matrix(var.slopes());
        Matrix power = Matrix.identity(size * lags).block(0, 0, size, size * lags);
        Matrix covariance = Matrix.zeros(size, size);
        for (int lead = 0; lead < horizon; lead++) {
            Matrix weights = power.block(0, 0, size, size);
            covariance = Algebra.plus(
                    covariance, Algebra.times(Algebra.times(weights, var.covariance()), weights.transpose()));
            power = Algebra.times(power, companion);
            covariances.add(covariance);
            means.add(power.transpose());
        }
        int[] rows = IntStream.range(0, targets.rows()).toArray();
        tightness = IntStream.range(0, horizon)
                .mapToDouble(lead -> given.orElseGet(() ->
                        Math.exp(Peaks.onInterval(log -> logLikelihood(rows, lead, Math.exp(log)), LEAST, MOST))))
                .toArray();
    }

    /** λ_h from horizon 1 on. */
    double[] tightness() {
        return tightness.clone();
    }

    /** The posterior mean of the response to each one-step error, [variable, error], from these origins. */
    Matrix multipliers(int[] rows, int horizon) {
        int size = targets.columns();
        return horizon == 0
                ? Matrix.identity(size)
                : Algebra.plus(fit(rows, horizon - 1, tightness[horizon - 1]).coefficients(), means.get(horizon - 1))
                        .block(0, 0, size, size)
                        .transpose();
    }

    /** The gaps from the prior mean on the lags, both demeaned as the constant is flat, with the prior as dummy observations. */
    private LeastSquares fit(int[] rows, int lead, double lambda) {
        int[] used =
                Arrays.stream(rows).filter(row -> row + lead < targets.rows()).toArray();
        Matrix lagged = Algebra.centred(regressors.selectRows(used));
        Matrix gaps = Algebra.minus(
                Algebra.centred(targets.selectRows(
                        Arrays.stream(used).map(row -> row + lead).toArray())),
                Algebra.times(lagged, means.get(lead)));
        int count = deviations.length;
        return LeastSquares.of(
                Stacks.above(lagged, Matrix.of(count, count, (i, j) -> i == j ? 1 / (lambda * deviations[i]) : 0)),
                Stacks.above(gaps, Matrix.zeros(count, targets.columns())));
    }

    /** Up to a constant: −K/2·log(|V|·|V⁻¹ + X'X|) − (T − 1 + ν)/2·log|Ψ + S|, with ν = K + 2. */
    private double logLikelihood(int[] rows, int lead, double lambda) {
        LeastSquares fit = fit(rows, lead, lambda);
        int size = targets.columns();
        double logPrecision = IntStream.range(0, deviations.length)
                .mapToDouble(i -> 2
                        * Math.log(
                                lambda * deviations[i] * Math.abs(fit.factor().get(i, i))))
                .sum();
        return -size / 2.0 * logPrecision
                - (targets.rows() - lead + size + 1)
                        / 2.0
                        * Cholesky.ofResiduals(Algebra.plus(covariances.get(lead), fit.residualCrossProduct()))
                                .logDeterminant();
    }
}
