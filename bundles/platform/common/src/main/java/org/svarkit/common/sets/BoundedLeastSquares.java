package org.svarkit.common.sets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** min ‖Ax − b‖ with every x_i between two bounds, by the active-set method of Stark and Parker (1995). */
public final class BoundedLeastSquares {
    private static final double FLAT = 1e-13;
    private static final int ROUNDS_FOR_A_COLUMN = 30;

    private final List<double[]> columns;
    private final double[] target;
    private final double lower;
    private final double upper;
    private final double[] solution;
    private final List<Integer> free = new ArrayList<>();

    /** @param lower finite */
    public BoundedLeastSquares(List<double[]> columns, double[] target, double lower, double upper) {
        this.columns = columns;
        this.target = target;
        this.lower = lower;
        this.upper = upper;
        solution = new double[columns.size()];
        Arrays.fill(solution, lower);
        Set<Integer> barred = new HashSet<>();
        for (int round = 0, entering = steepest(barred); entering >= 0; entering = steepest(barred)) {
            if (++round > ROUNDS_FOR_A_COLUMN * columns.size()) {
                throw new NoSolutionException("The search for the least penalty did not converge.");
            }
            double before = Subspaces.length(residual(List.of()));
            free.add(entering);
            descend();
            if (Subspaces.length(residual(List.of())) < before) {
                barred.clear();
            } else {
                barred.add(entering);
            }
        }
    }

    public double[] solution() {
        return solution.clone();
    }

    /** b − Ax. */
    public double[] residual() {
        return residual(List.of());
    }

    private double[] residual(List<Integer> without) {
        double[] residual = target.clone();
        for (int j = 0; j < solution.length; j++) {
            double weight = without.contains(j) ? 0 : solution[j];
            for (int i = 0; i < residual.length; i++) {
                residual[i] -= weight * columns.get(j)[i];
            }
        }
        return residual;
    }

    /** The bound element whose release helps most, or −1. */
    private int steepest(Set<Integer> barred) {
        double[] residual = residual();
        double best = FLAT
                * (Subspaces.length(target)
                        + IntStream.range(0, solution.length)
                                .mapToDouble(j -> Math.abs(solution[j]) * Subspaces.length(columns.get(j)))
                                .sum());
        int entering = -1;
        for (int j = 0; j < solution.length; j++) {
            double slope = (solution[j] == upper ? -1 : 1)
                    * Subspaces.dot(columns.get(j), residual)
                    / Subspaces.length(columns.get(j));
            if (slope > best && !free.contains(j) && !barred.contains(j)) {
                best = slope;
                entering = j;
            }
        }
        return entering;
    }

    /** Moves towards the free elements' least squares, and binds each that meets a bound on the way. */
    private void descend() {
        while (!free.isEmpty()) {
            LeastSquares fit = LeastSquares.of(
                    Stacks.rows(free.stream().map(columns::get).toList(), target.length)
                            .transpose(),
                    Stacks.column(residual(free)));
            if (!fit.hasFullRank()) {
                free.remove(free.size() - 1);
                return;
            }
            double[] goal = fit.coefficients().toArray();
            double step = 1;
            int blocking = -1;
            for (int k = 0; k < goal.length; k++) {
                double from = solution[free.get(k)];
                double room = goal[k] < lower || goal[k] > upper
                        ? ((goal[k] < lower ? lower : upper) - from) / (goal[k] - from)
                        : 1;
                if (room < step) {
                    step = room;
                    blocking = k;
                }
            }
            for (int k = 0; k < goal.length; k++) {
                solution[free.get(k)] += step * (goal[k] - solution[free.get(k)]);
            }
            if (blocking < 0) {
                return;
            }
            solution[free.remove(blocking)] = goal[blocking] < lower ? lower : upper;
        }
    }
}
