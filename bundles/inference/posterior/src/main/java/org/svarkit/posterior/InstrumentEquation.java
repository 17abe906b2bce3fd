package org.svarkit.posterior;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.statistics.LongRunCovariance;

/**
 * Adds the uncertainty in the relation between an instrument and the residuals to a posterior draw. Given the draw, the
 * regression z_t = c + γ'u_t + e_t on the overlap has a normal-gamma posterior under a flat prior. The instrument is
 * shifted so that its sample covariance with the residuals is Γ = Sγ, for a draw of γ and one of the errors' covariance S on
 * the overlap. It does not feed back on the VAR's own parameters.
 */
final class InstrumentEquation {
    private InstrumentEquation() {}

    static LinearModel drawn(LinearModel model, long seed) {
        Sample sample = model.sample();
        Matrix residuals = model.rawResiduals();
        Resample shifting = new Resample(
                sample.values().block(0, 0, sample.initialRows(), model.size()),
                residuals,
                side -> shifted(side, model, new SplittableRandom(seed ^ Arrays.hashCode(side))));
        return model.on(sample.replicate(sample.values(), shifting)).withResiduals(residuals);
    }

    private static double[] shifted(double[] side, LinearModel model, RandomGenerator random) {
        Regression regression = model.regression();
        int[] fitted = regression.rows();
        int[] overlap = IntStream.range(0, fitted.length)
                .filter(t -> !Double.isNaN(side[fitted[t]]))
                .toArray();
        int[] dates = Arrays.stream(overlap).map(t -> fitted[t]).toArray();
        Matrix residuals = regression.residuals();
        int size = residuals.columns();
        if (dates.length < size + 3) {
            throw new NoSolutionException("The instrument has too few values for " + size + " variables.");
        }
        Matrix rows = Algebra.centred(Stacks.beside(
                residuals.selectRows(overlap),
                Stacks.column(Arrays.stream(dates).mapToDouble(t -> side[t]).toArray())));
        double[][] factor = new double[size + 1][size + 1];
        Dense.absorb(factor, Dense.rows(rows));
        double noise = factor[size][size] / Math.sqrt(Variates.chiSquare(dates.length - size - 1.0, random));
        double[] projection = new double[size];
        Arrays.setAll(projection, i -> factor[i][size] + noise * random.nextGaussian());
        Dense.solve(factor, projection);
        double[] shift = covarianceTimes(projection, rows.block(0, 0, dates.length, size), model, random);
        Arrays.setAll(shift, i -> dates.length * shift[i]);
        Dense.solveTransposed(factor, shift);
        Arrays.setAll(shift, i -> shift[i] - factor[i][size]);
        Dense.solve(factor, shift);
        double[] moved = side.clone();
        for (int t = 0; t < dates.length; t++) {
            moved[dates[t]] += Subspaces.dot(shift, Arrays.copyOf(rows.row(t), size));
        }
        return moved;
    }

    /**
     * A draw of Sγ. S departs from the overlap's sample covariance as the draw of Σ does from that of all T dates, and so is
     * Σ if they overlap fully. With n dates it has a further Wishart error, whose variance is in proportion to 1/n − 1/T.
     */
    private static double[] covarianceTimes(
            double[] projection, Matrix overlap, LinearModel model, RandomGenerator random) {
        Matrix all = Algebra.centred(model.regression().residuals());
        Matrix errors = Algebra.times(
                        Cholesky.ofResiduals(model.covariance()).lower(),
                        Cholesky.ofResiduals(LongRunCovariance.autocovariance(all, 0))
                                .whiten(overlap.transpose()))
                .transpose();
        Matrix root = Cholesky.ofResiduals(LongRunCovariance.autocovariance(errors, 0))
                .lower();
        double[] white = Algebra.crossProduct(root, Stacks.column(projection)).toArray();
        // For a Wishart W around I, Var(Wg) is in proportion to g'g·I + gg'.
        double deviation = Math.sqrt(1.0 / overlap.rows() - 1.0 / all.rows());
        double along = 1 + deviation * random.nextGaussian();
        double across = deviation * Subspaces.length(white);
        Arrays.setAll(white, i -> along * white[i] + across * random.nextGaussian());
        return Algebra.times(root, Stacks.column(white)).toArray();
    }
}
