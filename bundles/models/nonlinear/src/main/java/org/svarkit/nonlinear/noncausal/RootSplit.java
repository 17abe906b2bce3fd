package org.svarkit.nonlinear.noncausal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * A companion matrix F, split into its roots inside and outside the unit circle.
 *
 * @param outside P, the projection on the invariant subspace of the roots outside
 * @param backward the inverse of F on that subspace, and zero on the other
 * @param logModuli the sum of the log moduli of the roots outside
 */
record RootSplit(Matrix companion, Matrix outside, Matrix backward, double logModuli) {
    private static final int MOST_STEPS = 60;

    /** Empty if a root is on the circle. (F − I)⁻¹(F + I) maps the circle to the imaginary axis, and its matrix sign is 2P − I. */
    static Optional<RootSplit> of(Matrix slopes) {
        if (!slopes.isFinite()) {
            return Optional.empty();
        }
        Matrix companion = Companion.matrix(slopes);
        Matrix identity = Matrix.identity(companion.rows());
        return Algebra.solve(Algebra.minus(companion, identity), Algebra.plus(companion, identity))
                .flatMap(RootSplit::sign)
                .map(sign -> Algebra.scaled(0.5, Algebra.plus(identity, sign)))
                .flatMap(outside -> Algebra.solve(
                                Algebra.plus(Algebra.times(companion, outside), Algebra.minus(identity, outside)),
                                outside)
                        .map(backward -> new RootSplit(
                                companion,
                                outside,
                                backward,
                                Companion.eigenvalues(companion).stream()
                                        .mapToDouble(root -> Math.log(Math.max(1, root.modulus())))
                                        .sum())));
    }

    /** By Newton's iteration, whose error is about the square of its last step. */
    private static Optional<Matrix> sign(Matrix start) {
        Matrix current = start;
        for (int step = 0; step < MOST_STEPS; step++) {
            Optional<Matrix> inverse = Algebra.inverse(current);
            if (inverse.isEmpty()) {
                break;
            }
            Matrix next = Algebra.scaled(0.5, Algebra.plus(current, inverse.get()));
            if (Algebra.maxAbs(Algebra.minus(next, current)) < 1e-8 * Algebra.maxAbs(next)) {
                return Optional.of(next);
            }
            current = next;
        }
        return Optional.empty();
    }

    int outsideCount() {
        return (int) Math.round(IntStream.range(0, outside.rows())
                .mapToDouble(i -> outside.get(i, i))
                .sum());
    }

    /**
     * With the state Y_t = F·Y_(t−1) + (u_t, 0), the part inside the circle runs forward from the data and the part outside
     * backward from the future. That part is known at the origin, which fixes as many future errors as it has roots.
     *
     * @param scale takes whitened errors to u
     */
    Future future(Matrix scale, int steps) {
        int size = scale.rows();
        int known = companion.rows();
        int dates = steps + Future.BEYOND;
        int inputs = known + size * dates;
        // The inputs hold the known dates oldest first, and the companion form holds them newest first.
        int lags = known / size;
        Matrix origin = Stacks.beside(
                Kronecker.product(Matrix.of(lags, lags, (i, j) -> i + j == lags - 1 ? 1 : 0), Matrix.identity(size)),
                Matrix.zeros(known, size * dates));
        IntFunction<Matrix> push = date -> Stacks.beside(
                Matrix.zeros(known, known),
                Kronecker.product(Matrix.of(lags, dates, (lag, t) -> lag == 0 && t == date ? 1 : 0), scale));
        Matrix[] ahead = new Matrix[dates + 1];
        ahead[dates] = Matrix.zeros(known, inputs);
        for (int date = dates - 1; date >= 0; date--) {
            ahead[date] = Algebra.times(backward, Algebra.minus(ahead[date + 1], push.apply(date)));
        }
        Matrix inside = Algebra.minus(Matrix.identity(known), outside);
        Matrix behind = Algebra.times(inside, origin);
        List<double[]> data = new ArrayList<>();
        for (int date = 0; date < steps; date++) {
            behind = Algebra.times(inside, Algebra.plus(Algebra.times(companion, behind), push.apply(date)));
            data.addAll(List.of(Dense.rows(Algebra.plus(behind, ahead[date + 1]).block(0, 0, size, inputs))));
        }
        Map<Integer, double[]> solved =
                solved(Dense.rows(Algebra.minus(ahead[0], Algebra.times(outside, origin))), known);
        int[] cells = solved.keySet().stream()
                .mapToInt(cell -> cell / size)
                .distinct()
                .flatMap(date -> IntStream.range(date * size, (date + 1) * size))
                .toArray();
        UnaryOperator<double[]> substituted = row -> {
            solved.forEach((cell, equation) -> Dense.add(row, -row[cell], equation, 0, inputs));
            return row;
        };
        return new Future(
                data.stream().map(substituted).toArray(double[][]::new),
                Arrays.stream(Dense.rows(Matrix.of(cells.length, inputs, (i, j) -> j == cells[i] ? 1 : 0)))
                        .map(substituted)
                        .toArray(double[][]::new),
                implied(cells, solved.keySet()));
    }

    private static boolean[] implied(int[] cells, Set<Integer> solved) {
        boolean[] implied = new boolean[cells.length];
        IntStream.range(0, cells.length).forEach(i -> implied[i] = solved.contains(cells[i]));
        return implied;
    }

    /** Gauss-Jordan elimination on the errors that weigh most: each such input, with an equation in which it has the weight 1. */
    private Map<Integer, double[]> solved(double[][] equations, int known) {
        Map<Integer, double[]> solved = new TreeMap<>();
        List<double[]> left = new ArrayList<>(List.of(equations));
        int inputs = equations[0].length;
        for (int count = outsideCount(); count > 0; count--) {
            int best = 0;
            int column = known;
            for (int row = 0; row < left.size(); row++) {
                for (int input = known; input < inputs; input++) {
                    if (Math.abs(left.get(row)[input]) > Math.abs(left.get(best)[column])) {
                        best = row;
                        column = input;
                    }
                }
            }

            double[] pivot = left.remove(best);
            double weight = pivot[column];
            Arrays.setAll(pivot, j -> pivot[j] / weight);
            for (double[] other :
                    Stream.concat(left.stream(), solved.values().stream()).toList()) {
                Dense.add(other, -other[column], pivot, 0, inputs);
            }
            solved.put(column, pivot);
        }
        return solved;
    }
}
