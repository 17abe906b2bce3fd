package org.svarkit.bayes.mixed;

import java.util.List;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.BandedNormal;

/**
 * The values of a sample that were not observed, and their normal distribution given a VAR. They are a first guess,
 * which agrees with all that was observed, plus free moves. A move changes one value; if that is part of an observed
 * mean or sum, it changes the last value of the same period by as much in the other direction. So every draw aggregates
 * exactly, and the precision of the moves is banded.
 */
final class HiddenValues {
    private final Sample guess;
    private final List<Move> moves;
    private final int longest;

    /** @param balance the row that moves the other way, or -1 */
    record Move(int row, int variable, int balance) {}

    /** @param moves by ascending row, none in the initial rows */
    HiddenValues(Sample guess, List<Move> moves) {
        this.guess = guess;
        this.moves = List.copyOf(moves);
        longest = moves.stream()
                .mapToInt(move -> Math.max(0, move.balance() - move.row()))
                .max()
                .orElse(0);
    }

    Sample guess() {
        return guess;
    }

    List<Move> moves() {
        return moves;
    }

    /** All values, [date, variable]. */
    Matrix draw(LinearModel model, RandomGenerator random) {
        int size = model.size();
        int lags = model.lags();
        Cholesky factor = Cholesky.ofResiduals(model.covariance());
        // [lag · K + variable][equation]: the effect of a value on the whitened errors, that many dates later.
        double[][] effects =
                Dense.rows(factor.whiten(Stacks.beside(Matrix.identity(size), Algebra.scaled(-1, model.slopes())))
                        .transpose());
        double[][] errors = Dense.rows(
                factor.whiten(model.on(guess).rawResiduals().transpose()).transpose());
        int datesAffected = lags + longest;
        double[][] columns = new double[moves.size()][];
        int width = 0;
        for (int m = 0, first = 0; m < columns.length; m++) {
            Move move = moves.get(m);
            columns[m] =
                    new double[size * Math.min(datesAffected + 1, guess.dates().size() - move.row())];
            for (int cell = 0; cell < columns[m].length; cell++) {
                int later = cell / size;
                int afterBalance = move.balance() < 0 ? -1 : move.row() + later - move.balance();
                columns[m][cell] = (later <= lags ? effects[later * size + move.variable()][cell % size] : 0)
                        - (afterBalance >= 0 && afterBalance <= lags
                                ? effects[afterBalance * size + move.variable()][cell % size]
                                : 0);
            }
            while (moves.get(first).row() + datesAffected < move.row()) {
                first++;
            }
            width = Math.max(width, m - first);
        }
        BandedNormal normal = new BandedNormal(columns.length, width);
        for (int m = 0; m < columns.length; m++) {
            int row = moves.get(m).row();
            for (int cell = 0; cell < columns[m].length; cell++) {
                normal.addLinear(m, -columns[m][cell] * errors[row - guess.initialRows() + cell / size][cell % size]);
            }
            for (int other = Math.max(0, m - width); other <= m; other++) {
                int shift = (row - moves.get(other).row()) * size;
                double sum = 0;
                for (int cell = shift; cell < columns[other].length; cell++) {
                    sum += columns[other][cell] * columns[m][cell - shift];
                }
                normal.addPrecision(m, other, sum);
            }
        }
        double[] steps = new double[columns.length];
        normal.draw(steps, 0, random);
        return moved(steps);
    }

    /** All values after moves of these sizes. */
    Matrix moved(double[] steps) {
        int size = guess.variables().size();
        double[] values = guess.values().toArray();
        for (int m = 0; m < steps.length; m++) {
            Move move = moves.get(m);
            values[move.row() * size + move.variable()] += steps[m];
            if (move.balance() >= 0) {
                values[move.balance() * size + move.variable()] -= steps[m];
            }
        }
        return Matrix.adopt(guess.dates().size(), size, values);
    }
}
