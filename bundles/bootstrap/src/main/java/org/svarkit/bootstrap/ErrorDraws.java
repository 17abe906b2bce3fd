package org.svarkit.bootstrap;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Volatility;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** The ways to draw errors from a model's residuals (Kilian and Lütkepohl 2017, sections 12.2.1, 12.2.3 and 12.2.5). */
final class ErrorDraws {
    private ErrorDraws() {}

    static Scheme.Errors independent(LinearModel model, boolean rescale) {
        Matrix residuals = Algebra.scaled(factor(model, rescale), Algebra.centred(model.rawResiduals()));
        return (initial, random) ->
                Resample.ofRows(initial, residuals, Blocks.fixed(residuals.rows(), residuals.rows(), 1, random));
    }

    /** Side series cannot follow errors that are not resampled, so they are lost. */
    static Scheme.Errors gaussian(LinearModel model) {
        Matrix upper = Cholesky.ofResiduals(model.covariance()).lower().transpose();
        return (initial, random) -> new Resample(
                initial,
                Algebra.times(
                        Matrix.of(model.sample().fittedRows(), model.size(), (t, i) -> random.nextGaussian()), upper),
                ErrorDraws::lost);
    }

    /** One multiplier for each run of dates, for all variables and side series alike. */
    static Scheme.Errors wild(LinearModel model, boolean rescale, WildBootstrap.Multiplier multiplier, int length) {
        Matrix residuals = Algebra.scaled(factor(model, rescale), model.rawResiduals());
        return (initial, random) -> {
            double[] weights = new double[residuals.rows()];
            for (int t = 0; t < weights.length; t++) {
                weights[t] = t % length == 0 ? multiplier.draw(random) : weights[t - 1];
            }
            double[] errors = residuals.toArray();
            for (int t = 0, cell = 0; t < weights.length; t++) {
                for (int i = 0; i < residuals.columns(); i++) {
                    errors[cell++] *= weights[t];
                }
            }
            return new Resample(
                    initial,
                    Matrix.adopt(weights.length, residuals.columns(), errors),
                    side -> IntStream.range(0, side.length)
                            .mapToDouble(t -> side[t] * weights[t])
                            .toArray());
        };
    }

    /**
     * Overlapping blocks. The ends of the sample are drawn less often, so each error is centred by its position in its
     * block. Side series take the same blocks uncentred, which keeps their zeros (Jentsch and Lunsford 2019).
     */
    static Scheme.Errors movingBlocks(LinearModel model, boolean rescale, int length) {
        Matrix residuals = Algebra.scaled(factor(model, rescale), model.rawResiduals());
        int observations = residuals.rows();
        int size = residuals.columns();
        Blocks.requireShorter(length, observations);
        double[][] means = IntStream.range(0, length)
                .mapToObj(
                        position -> Algebra.columnMeans(residuals.block(position, 0, observations - length + 1, size)))
                .toArray(double[][]::new);
        double[] centres =
                Matrix.of(observations, size, (t, i) -> means[t % length][i]).toArray();
        double[] values = residuals.toArray();
        return (initial, random) -> {
            int[] rows = Blocks.fixed(observations, observations, length, random);
            double[] errors = new double[values.length];
            for (int t = 0; t < observations; t += length) {
                System.arraycopy(values, rows[t] * size, errors, t * size, Math.min(length, observations - t) * size);
            }
            for (int cell = 0; cell < errors.length; cell++) {
                errors[cell] -= centres[cell];
            }
            return new Resample(initial, Matrix.adopt(observations, size, errors), Blocks.following(rows));
        };
    }

    /** From the variances that the identification has fitted; side series are lost. */
    static Scheme.Errors withVolatility(LinearModel model, boolean rescale) {
        Volatility volatility = model.facet(Volatility.class)
                .orElseThrow(
                        () -> new InputException(
                                "this bootstrap needs shocks that are identified by heteroskedasticity, as by 'volatility-break'. For other schemes use block-bootstrap."));
        return (initial, random) -> new Resample(
                initial, Algebra.scaled(factor(model, rescale), volatility.errors(random)), ErrorDraws::lost);
    }

    private static double[] lost(double[] side) {
        return Arrays.stream(side).map(value -> Double.NaN).toArray();
    }

    private static double factor(LinearModel model, boolean rescale) {
        int observations = model.sample().fittedRows();
        return rescale ? Math.sqrt(observations / (observations - model.regressors())) : 1;
    }
}
