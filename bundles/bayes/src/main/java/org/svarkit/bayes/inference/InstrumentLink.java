package org.svarkit.bayes.inference;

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
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/**
 * Adds the uncertainty in the link between an instrument and the residuals to a posterior draw. Given the draw, the
 * regression z_t = c + γ'u_t + e_t on the overlap has a normal-gamma posterior under a flat prior. The instrument is
 * shifted so that its fitted γ is a draw from that, and Γ = Sγ with S the residuals' covariance on the overlap. It does
 * not feed back on the VAR's own parameters.
 */
final class InstrumentLink {
    private InstrumentLink() {}

    static LinearModel drawn(LinearModel model, long seed) {
        Sample sample = model.sample();
        Matrix residuals = model.rawResiduals();
        Resample shifting = new Resample(
                sample.values().block(0, 0, sample.initialRows(), model.size()),
                residuals,
                side -> shifted(side, model.regression(), new SplittableRandom(seed ^ Arrays.hashCode(side))));
        return model.on(sample.replicate(sample.values(), shifting)).withResiduals(residuals);
    }

    private static double[] shifted(double[] side, Regression regression, RandomGenerator random) {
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
        // γ less its estimate is R⁻¹ · noise, with R'R the residuals' cross product.
        double[] shift = new double[size];
        Arrays.setAll(shift, i -> noise * random.nextGaussian());
        Dense.solve(factor, shift);
        double[] moved = side.clone();
        for (int t = 0; t < dates.length; t++) {
            moved[dates[t]] += Subspaces.dot(shift, Arrays.copyOf(rows.row(t), size));
        }
        return moved;
    }
}
