package org.svarkit.panels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.common.chains.Horseshoe;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.Scales;
import org.svarkit.numerics.sampling.Variates;

/**
 * The Gibbs sampler of one unit of a global VAR, given its foreign variables. Its part of a state holds the coefficients, as [equation,
 * regressor]; the covariance, whose prior is inverse Wishart with K + 2 degrees of freedom and the scales for its mean; and any horseshoe's.
 */
final class UnitChain {
    /** The prior variance of a term's coefficient, over the equation's scale. */
    private static final double LOOSE = 1e7;

    private final int size;
    private final int count;
    private final int dates;
    private final double[] scales;
    private final Matrix means;
    private final double[][] variances;
    private final Optional<Horseshoe> horseshoe;

    /** The triangular factor of [X Y]. */
    private final Matrix factor;

    private final Matrix moments;

    /**
     * @param factor that of the terms, the unit's lags, and the foreign variables from their current values on; and then the unit's variables
     * @param scales of the unit's variables
     * @param foreignScales of the foreign ones
     */
    UnitChain(Sample sample, Matrix factor, int lags, double[] scales, double[] foreignScales, GlobalPrior prior) {
        this.factor = factor;
        this.scales = scales;
        size = scales.length;
        count = factor.columns() - size;
        dates = sample.fittedRows();
        moments = Algebra.crossProduct(factor, factor);
        int terms = sample.terms().size();
        means = Matrix.of(size, count, (i, j) -> j == terms + i ? prior.ownLagMean() : 0);
        variances = Dense.rows(
                Matrix.of(size, count, (i, j) -> j < terms ? LOOSE * scales[i] / Scales.ofTerm(sample, j) : 0));
        List<Horseshoe.Lag> shrunk = new ArrayList<>();
        for (int equation = 0; equation < size; equation++) {
            for (int regressor = terms; regressor < count; regressor++) {
                boolean isForeign = regressor >= terms + size * lags;
                double[] among = isForeign ? foreignScales : scales;
                int place = regressor - terms - (isForeign ? size * lags : 0);
                boolean isOwn = !isForeign && place % size == equation;
                // A foreign variable's current value counts as its first lag.
                double variance = scales[equation]
                        / among[place % among.length]
                        / Math.pow(1 + Math.floorDiv(place, among.length), 2);
                shrunk.add(new Horseshoe.Lag(equation, regressor, isOwn ? 0 : 1, variance));
                variances[equation][regressor] =
                        variance * Math.pow(prior.lambda() * (isOwn ? 1 : prior.crossVariable()), 2);
            }
        }
        horseshoe = prior.horseshoe() ? Optional.of(new Horseshoe(shrunk, means, variances)) : Optional.empty();
    }

    /** Where the horseshoe's cells begin in its part. */
    int horseshoeAt() {
        return size * (count + size);
    }

    int length() {
        return horseshoeAt() + horseshoe.map(prior -> prior.names().size()).orElse(0);
    }

    String name(int cell) {
        return cell < size * count
                ? "a coefficient"
                : cell < horseshoeAt()
                        ? "the covariance"
                        : horseshoe.orElseThrow().names().get(cell - horseshoeAt());
    }

    Matrix coefficients(double[] state, int offset) {
        return Matrix.adopt(size, count, Arrays.copyOfRange(state, offset, offset + size * count));
    }

    Matrix covariance(double[] state, int offset) {
        return Matrix.adopt(size, size, Arrays.copyOfRange(state, offset + size * count, offset + horseshoeAt()));
    }

    void start(double[] state, int offset, RandomGenerator random) {
        IntStream.range(0, size).forEach(i -> state[offset + size * count + i * size + i] = scales[i]);
        horseshoe.ifPresent(prior ->
                Arrays.fill(state, offset + horseshoeAt(), offset + horseshoeAt() + 2, random.nextDouble(-5, -1)));
    }

    void sweep(double[] state, int offset, RandomGenerator random) {
        double[][] current = horseshoe
                .map(prior -> prior.variances(state, offset + horseshoeAt()))
                .orElse(variances);
        Matrix inverse = Cholesky.ofResiduals(covariance(state, offset)).inverse();
        double[][] system = Dense.rows(Stacks.beside(
                Kronecker.product(inverse, moments.block(0, 0, count, count)),
                Stacks.column(Algebra.times(inverse, moments.block(count, 0, size, count))
                        .toArray())));
        for (int cell = 0; cell < system.length; cell++) {
            double precision = 1 / current[cell / count][cell % count];
            system[cell][cell] += precision;
            system[cell][system.length] += precision * means.get(cell / count, cell % count);
        }
        System.arraycopy(Variates.normal(system, random), 0, state, offset, size * count);
        Matrix drawn = coefficients(state, offset);
        Matrix residuals =
                Algebra.times(factor, Stacks.above(Algebra.scaled(-1, drawn.transpose()), Matrix.identity(size)));
        Matrix squares = Algebra.plus(
                Algebra.crossProduct(residuals, residuals), Matrix.of(size, size, (i, j) -> i == j ? scales[i] : 0));
        System.arraycopy(
                Variates.inverseWishart(squares, size + 2.0 + dates, random).toArray(),
                0,
                state,
                offset + size * count,
                size * size);
        horseshoe.ifPresent(prior -> prior.draw(drawn::get, state, offset + horseshoeAt(), random));
    }
}
