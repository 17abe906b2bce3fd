package org.svarkit.bootstrap.replicates;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.resampling.ErrorDraws;

/** Where an artificial sample starts. */
public enum InitialValues {
    /** Consecutive rows of the data, from a random date. */
    BLOCK,
    /** The first rows of the data. */
    SAMPLE,
    /** The end of an artificial sample of its own, which is then discarded. */
    BURN_IN;

    /** Errors that are scaled by less are hard to tell from ordinary ones. */
    private static final double UNUSUAL_SCALE = 1.5;

    public Function<RandomGenerator, Matrix> of(LinearModel generator, ErrorDraws errors) {
        Sample sample = generator.sample();
        Matrix first = sample.initialValues();
        if (this == SAMPLE) {
            return random -> first;
        }
        // The artificial sample has the trend, seasons and exogenous values of the first dates, so a block is moved to
        // them.
        Matrix path = givenPath(generator);
        BiFunction<Matrix, Integer, Matrix> block = (values, start) -> Matrix.of(
                first.rows(),
                first.columns(),
                (t, i) -> values.get(start + t, i) + (path.get(t, i) - path.get(start + t, i)));
        int[] starts = ordinaryStarts(generator);
        return this == BLOCK
                ? random -> block.apply(sample.values(), starts[random.nextInt(starts.length)])
                : random -> block.apply(
                        generator.simulate(errors.draw(first, random)).values(), starts[starts.length - 1]);
    }

    /** The blocks with no date that is excluded or weighed down: a start in such a spell would add a second one. */
    private static int[] ordinaryStarts(LinearModel model) {
        int initial = model.sample().initialRows();
        Regression regression = model.regression();
        BitSet ordinary = new BitSet();
        ordinary.set(0, initial);
        Arrays.stream(regression.rows())
                .filter(row -> regression.scale(row) < UNUSUAL_SCALE)
                .forEach(row -> ordinary.set(initial + row));
        return IntStream.rangeClosed(0, model.sample().fittedRows())
                .filter(start -> ordinary.nextClearBit(start) >= start + initial)
                .toArray();
    }

    /** [date, variable]: the fit of the variables to the deterministic terms and the exogenous series, without lags. */
    private static Matrix givenPath(LinearModel model) {
        Sample sample = model.sample();
        int dates = sample.dates().size();
        int initial = sample.initialRows();
        List<Term> moving = sample.terms().stream()
                .filter(term -> term.lag() == 0 && !term.excludesDate() && !term.equals(Term.CONSTANT))
                .filter(term ->
                        IntStream.range(0, dates).mapToDouble(term.values()).allMatch(Double::isFinite))
                .toList();
        Matrix terms = Matrix.of(
                dates,
                1 + moving.size(),
                (row, j) -> j == 0 ? 1 : moving.get(j - 1).values().applyAsDouble(row));
        UnaryOperator<Matrix> weighted = all -> Stacks.above(
                all.block(0, 0, initial, all.columns()),
                model.regression().weighted(all.block(initial, 0, dates - initial, all.columns())));
        LeastSquares fit = LeastSquares.of(weighted.apply(terms), weighted.apply(sample.values()));
        return fit.hasFullRank() ? Algebra.times(terms, fit.coefficients()) : Matrix.zeros(dates, model.size());
    }
}
