package org.svarkit.bootstrap;

import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;

/** Where an artificial sample starts. */
public enum InitialValues {
    /** Consecutive rows of the data, from a random date. */
    BLOCK,
    /** The first rows of the data. */
    SAMPLE,
    /** The end of an artificial sample of its own, which is then discarded. */
    BURN_IN;

    Function<RandomGenerator, Matrix> of(LinearModel generator, Scheme.Errors errors) {
        Sample sample = generator.sample();
        int rows = sample.initialRows();
        int size = generator.size();
        Matrix first = sample.values().block(0, 0, rows, size);
        if (this == SAMPLE) {
            return random -> first;
        }
        // The artificial sample has the trend and seasons of the first dates, so a block is moved to them.
        Matrix path = deterministicPath(sample);
        BiFunction<Matrix, Integer, Matrix> block = (values, start) ->
                Matrix.of(rows, size, (t, i) -> values.get(start + t, i) + (path.get(t, i) - path.get(start + t, i)));
        return this == BLOCK
                ? random -> block.apply(sample.values(), random.nextInt(sample.fittedRows() + 1))
                : random -> block.apply(
                        generator.simulate(errors.draw(first, random)).values(), sample.fittedRows());
    }

    private static Matrix deterministicPath(Sample sample) {
        List<Term> moving = sample.terms().stream()
                .filter(term -> term.series().isEmpty() && !term.equals(Term.CONSTANT))
                .toList();
        Matrix terms = Matrix.of(
                sample.dates().size(),
                1 + moving.size(),
                (row, j) -> j == 0 ? 1 : moving.get(j - 1).values().applyAsDouble(row));
        LeastSquares fit = LeastSquares.of(terms, sample.values());
        return fit.hasFullRank()
                ? Algebra.times(terms, fit.coefficients())
                : Matrix.zeros(terms.rows(), sample.variables().size());
    }
}
