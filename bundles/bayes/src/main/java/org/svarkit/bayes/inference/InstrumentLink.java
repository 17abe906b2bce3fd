package org.svarkit.bayes.inference;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/**
 * Adds the uncertainty in the link between an instrument and the residuals to a posterior draw. Given the draw, the
 * regression z_t = c + γ'u_t + e_t has a normal-gamma posterior under a flat prior. The instrument is shifted so that its
 * sample covariance with the residuals is Σγ for a draw of γ. It does not feed back on the VAR's own parameters.
 */
final class InstrumentLink {
    private InstrumentLink() {}

    static LinearModel drawn(LinearModel model, long seed) {
        Sample sample = model.sample();
        Matrix residuals = model.rawResiduals();
        Resample shifting = new Resample(
                sample.values().block(0, 0, sample.initialRows(), model.size()),
                residuals,
                side -> shifted(
                        side, residuals, model.covariance(), new SplittableRandom(seed ^ Arrays.hashCode(side))));
        return model.on(sample.replicate(sample.values(), shifting)).withResiduals(residuals);
    }

    private static double[] shifted(double[] side, Matrix residuals, Matrix covariance, RandomGenerator random) {
        int[] dates = IntStream.range(0, side.length)
                .filter(t -> !Double.isNaN(side[t]))
                .toArray();
        int size = residuals.columns();
        if (dates.length < size + 3) {
            throw new NoSolutionException("The instrument has too few values for " + size + " variables.");
        }
        Matrix rows = Algebra.centred(Stacks.beside(
                residuals.selectRows(dates),
                Stacks.column(Arrays.stream(dates).mapToDouble(t -> side[t]).toArray())));
        double[][] factor = new double[size + 1][size + 1];
        Dense.absorb(factor, Dense.rows(rows));
        double noise = factor[size][size] / Math.sqrt(Variates.chiSquare(dates.length - size - 1.0, random));
        double[] link = new double[size];
        Arrays.setAll(link, i -> factor[i][size] + noise * random.nextGaussian());
        Dense.solve(factor, link);
        double[] shift = Algebra.times(covariance, Stacks.column(link)).toArray();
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
}
