package org.svarkit.numerics.uncertainty;

import java.util.Arrays;
import java.util.stream.Stream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.hipparchus.complex.Complex;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.dynamics.Autocovariances;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Ejml;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;

/** The small-sample bias of least-squares slopes, and its removal (Kilian and Lütkepohl 2017, section 2.3.3). */
public final class SlopeBias {
    private static final int SHRINKING_STEPS = 100;

    private SlopeBias() {}

    /**
     * A model with its bias removed.
     *
     * @param model with the corrected slopes
     * @param share how much of the bias was removed: 1, less to keep the model stable, or 0 if it was not stable
     */
    public record Corrected(LinearModel model, double share) {}

    /** Removes the bias that {@link #pope} gives. */
    public static Corrected removePope(LinearModel model) {
        return model.lags() > 0 && Stability.isStable(model) ? remove(model, pope(model)) : new Corrected(model, 0);
    }

    /**
     * The first-order bias E(Â) − A of a stable VAR with no terms other than a constant (Pope 1990; equation 2.3.12),
     * in the shape of [A_1 … A_p].
     */
    public static Matrix pope(LinearModel model) {
        // Every part of the formula is a multiple of (I − zA)⁻¹, since A(I − A²)⁻¹ = ((I − A)⁻¹ − (I + A)⁻¹)/2.
        Matrix sum = Algebra.plus(
                resolvent(model, Complex.ONE, new Complex(model.sample().hasConstant() ? 1.5 : 0.5)),
                resolvent(model, Complex.MINUS_ONE, new Complex(-0.5)));
        for (Companion.Root root : Companion.roots(model)) {
            Complex z = new Complex(root.real(), root.imaginary());
            if (root.imaginary() >= 0) {
                sum = Algebra.plus(sum, resolvent(model, z, z.multiply(root.imaginary() > 0 ? 2 : 1)));
            }
        }
        Matrix transposed = solve(
                Autocovariances.ofState(model.slopes(), model.covariance()), Algebra.times(sum, model.covariance()));
        return Algebra.scaled(-1.0 / model.sample().includedObservations(), transposed.transpose());
    }

    /**
     * Subtracts a bias from the slopes, or the largest whole percentage of it that leaves the model stable (Kilian
     * 1998). An unstable estimate stays as it is. The covariance and the facets are kept. A lone constant is reset to
     * keep the model's mean; other terms are fitted again, given the new slopes.
     */
    public static Corrected remove(LinearModel model, Matrix bias) {
        DMatrixRMaj atOne = Ejml.from(Companion.atOne(model.slopes()));
        DMatrixRMaj change = Ejml.from(Algebra.minus(Matrix.identity(model.size()), Companion.atOne(bias)));
        DMatrixRMaj moved = atOne.createLike();
        for (int step = Stability.isStable(model) ? SHRINKING_STEPS : 0; step > 0; step--) {
            double share = (double) step / SHRINKING_STEPS;
            // A negative det A(1) proves a real root above 1, which rules out most steps at almost no cost.
            CommonOps_DDRM.add(atOne, share, change, moved);
            if (CommonOps_DDRM.det(moved) < 0) {
                continue;
            }
            Matrix slopes = Algebra.minus(model.slopes(), Algebra.scaled(share, bias));
            if (Stability.isStable(model.withEstimates(slopes, model.termCoefficients(), model.covariance()))) {
                return new Corrected(model.withEstimates(slopes, terms(model, slopes), model.covariance()), share);
            }
        }
        return new Corrected(model, 0);
    }

    private static Matrix terms(LinearModel model, Matrix slopes) {
        Sample sample = model.sample();
        if (sample.terms().isEmpty()) {
            return model.termCoefficients();
        }
        if (sample.hasConstant() && sample.hasConstantMean()) {
            return keepingMean(model, slopes);
        }
        Matrix rest = model.withEstimates(slopes, Algebra.scaled(0, model.termCoefficients()), model.covariance())
                .rawResiduals();
        return LeastSquares.of(
                        ErrorScales.standardise(model, sample.termValues()), ErrorScales.standardise(model, rest))
                .coefficients()
                .transpose();
    }

    /** The constant that keeps the mean; the dummy of an excluded date takes up what is left of its value. */
    private static Matrix keepingMean(LinearModel model, Matrix slopes) {
        Sample sample = model.sample();
        Matrix constant = Algebra.times(
                Companion.atOne(slopes),
                solve(Companion.atOne(model.slopes()), Stacks.columns(model.termCoefficients(), 0)));
        if (sample.excluded() == 0) {
            return constant;
        }
        Matrix terms = Stacks.beside(constant, Matrix.zeros(model.size(), sample.excluded()));
        Matrix left = Algebra.crossProduct(
                model.withEstimates(slopes, terms, model.covariance()).rawResiduals(), sample.termValues());
        return Matrix.of(model.size(), terms.columns(), (i, j) -> (j == 0 ? terms : left).get(i, j));
    }

    /** The real part of weight · (I − zA)⁻¹J', whose block i is zⁱA(z)⁻¹. */
    private static Matrix resolvent(LinearModel model, Complex z, Complex weight) {
        int size = model.size();
        Complex[] powers = Stream.iterate(Complex.ONE, z::multiply)
                .limit(model.lags() + 1L)
                .toArray(Complex[]::new);
        // A complex matrix X + iY is inverted as the real one [X −Y; Y X].
        Matrix polynomial = Matrix.of(2 * size, 2 * size, (i, j) -> {
            double value = i == j ? 1 : 0;
            for (int lag = 1; lag < powers.length; lag++) {
                double part =
                        i / size == j / size ? powers[lag].getReal() : (i > j ? 1 : -1) * powers[lag].getImaginary();
                value -= part * model.slopes().get(i % size, (lag - 1) * size + j % size);
            }
            return value;
        });
        Matrix inverse = solve(polynomial, Matrix.identity(2 * size).block(0, 0, 2 * size, size));
        Complex[] factors = Arrays.stream(powers).map(weight::multiply).toArray(Complex[]::new);
        return Matrix.adopt(
                model.slopes().columns(),
                size,
                Cube.of(
                                model.lags(),
                                size,
                                size,
                                (lag, i, j) -> factors[lag].getReal() * inverse.get(i, j)
                                        - factors[lag].getImaginary() * inverse.get(size + i, j))
                        .toArray());
    }

    private static Matrix solve(Matrix square, Matrix right) {
        return Algebra.solve(square, right)
                .orElseThrow(() -> new NoSolutionException("The model is too near a unit root to correct its bias."));
    }
}
