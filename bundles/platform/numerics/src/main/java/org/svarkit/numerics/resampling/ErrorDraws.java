package org.svarkit.numerics.resampling;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Resampler;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Volatility;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/**
 * A way to draw errors from a model's regression as it was estimated (Kilian and Lütkepohl 2017, sections 12.2.1, 12.2.3
 * and 12.2.5). Excluded dates give no residual and get no error, and each error takes the scale of the date it lands on.
 * Where {@code rescale} is set, residuals grow by √(T/(T − coefficients)), since fitting makes them too small.
 */
@FunctionalInterface
public interface ErrorDraws {

    /**
     * The inputs of one artificial sample.
     *
     * @param initial [initial row, variable]
     */
    Resample draw(Matrix initial, RandomGenerator random);

    /** For artificial samples that start as this one does. */
    default Resampler.Scheme startingAs(Sample sample) {
        Matrix initial = sample.initialValues();
        return random -> draw(initial, random);
    }

    /** Centred residuals, drawn with replacement. */
    static ErrorDraws independent(LinearModel model, boolean rescale) {
        Matrix residuals = Algebra.scaled(
                factor(model, rescale), Algebra.centred(model.regression().residuals()));
        return dated(
                model,
                (initial, random) -> Resample.ofRows(
                        initial, residuals, Blocks.fixed(residuals.rows(), residuals.rows(), 1, random)));
    }

    /** External series cannot follow errors that are not resampled, so they are lost. */
    static ErrorDraws gaussian(LinearModel model) {
        Matrix upper = Cholesky.ofResiduals(model.covariance()).lower().transpose();
        int observations = model.sample().includedObservations();
        return dated(
                model,
                (initial, random) -> new Resample(
                        initial,
                        Algebra.times(Matrix.of(observations, model.size(), (t, i) -> random.nextGaussian()), upper),
                        ErrorDraws::lost));
    }

    /** One multiplier for each run of observations, for all variables and external series alike. */
    static ErrorDraws wild(
            LinearModel model, boolean rescale, ToDoubleFunction<RandomGenerator> multiplier, int length) {
        Matrix residuals =
                Algebra.scaled(factor(model, rescale), model.regression().residuals());
        return dated(model, (initial, random) -> {
            double[] weights = new double[residuals.rows()];
            for (int t = 0; t < weights.length; t++) {
                weights[t] = t % length == 0 ? multiplier.applyAsDouble(random) : weights[t - 1];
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
        });
    }

    /**
     * Overlapping blocks. The ends of the sample are drawn less often, so each error is centred by its position in its
     * block. External series take the same blocks uncentred, which keeps their zeros (Jentsch and Lunsford 2019).
     */
    static ErrorDraws movingBlocks(LinearModel model, boolean rescale, int length) {
        Matrix residuals =
                Algebra.scaled(factor(model, rescale), model.regression().residuals());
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
        return dated(model, (initial, random) -> {
            int[] rows = Blocks.fixed(observations, observations, length, random);
            double[] errors = new double[values.length];
            for (int t = 0; t < observations; t += length) {
                System.arraycopy(values, rows[t] * size, errors, t * size, Math.min(length, observations - t) * size);
            }
            for (int cell = 0; cell < errors.length; cell++) {
                errors[cell] -= centres[cell];
            }
            return new Resample(initial, Matrix.adopt(observations, size, errors), Blocks.following(rows));
        });
    }

    /** From the variances that the identification has fitted; external series are lost. */
    static ErrorDraws withVolatility(LinearModel model, boolean rescale) {
        Volatility volatility = model.facet(Volatility.class)
                .orElseThrow(
                        () -> new InputException(
                                "this bootstrap needs shocks that are identified by heteroskedasticity, as by 'volatility-break'. For other schemes use block-bootstrap."));
        double factor = factor(model, rescale);
        int[] rows = model.regression().rows();
        return dated(
                model,
                (initial, random) -> new Resample(
                        initial,
                        Algebra.scaled(factor, volatility.errors(random).selectRows(rows)),
                        ErrorDraws::lost));
    }

    private static ErrorDraws dated(LinearModel model, ErrorDraws byObservation) {
        Regression regression = model.regression();
        return (initial, random) -> regression.dated(byObservation.draw(initial, random));
    }

    private static double[] lost(double[] side) {
        return Arrays.stream(side).map(value -> Double.NaN).toArray();
    }

    private static double factor(LinearModel model, boolean rescale) {
        Regression regression = model.regression();
        return rescale
                ? Math.sqrt(regression.observations() / (regression.observations() - regression.coefficients()))
                : 1;
    }
}
