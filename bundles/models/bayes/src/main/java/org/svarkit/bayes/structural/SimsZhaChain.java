package org.svarkit.bayes.structural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/**
 * Waggoner and Zha's (2003) Gibbs sampler for the kernel |det B0|^T exp(−Σ b_i'S b_i / 2), where each equation b_i
 * lies in a subspace. A state is B0, row by row.
 */
final class SimsZhaChain implements Posterior, Posterior.Gibbs {
    private static final int STARTS = 8;
    private static final int MOST_ROUNDS = 5000;
    private static final double ROUGH = 1e-2;
    private static final double SETTLED = 1e-9;

    private final StructuralDraws draws;
    private final int size;
    private final int observations;
    /** For each equation, [variable, direction]: a basis G of its subspace with G'SG = I. */
    private final List<Matrix> bases;

    private final Matrix scale;
    private final double[] mode;
    private final Matrix modalImpact;

    /** @param subspaces for each equation, [variable, direction] */
    SimsZhaChain(StructuralDraws draws, List<Matrix> subspaces, RandomGenerator random) {
        this.draws = draws;
        size = subspaces.size();
        observations = draws.sample().fittedRows();
        scale = draws.posterior().scale();
        bases = subspaces.stream()
                .map(basis -> Cholesky.ofResiduals(Algebra.crossProduct(basis, Algebra.times(scale, basis)))
                        .whiten(basis.transpose())
                        .transpose())
                .toList();
        requireIdentified(anywhere(random));
        mode = climb(
                Stream.generate(() -> climb(anywhere(random), ROUGH))
                        .limit(STARTS)
                        .max(Comparator.comparingDouble(this::logDeterminant))
                        .orElseThrow(),
                SETTLED);
        for (int i = 0; i < size; i++) {
            double[] row = Arrays.copyOfRange(mode, i * size, (i + 1) * size);
            double[] standard = IntStream.range(0, size)
                    .mapToDouble(j -> row[j] * Math.sqrt(scale.get(j, j)))
                    .toArray();
            int leading = Math.abs(standard[i]) > 1e-9 * Subspaces.length(standard)
                    ? i
                    : IntStream.range(0, size)
                            .boxed()
                            .max(Comparator.comparingDouble(j -> Math.abs(standard[j])))
                            .orElseThrow();
            set(mode, i, Math.signum(row[leading]), row);
        }
        modalImpact = StructuralDraws.impact(matrix(mode));
    }

    LinearModel estimate() {
        return draws.mean(matrix(mode), Findings.EMPTY)
                .with(Posterior.class, this)
                .withDetails(Findings.EMPTY.with("estimate", "the posterior mode"));
    }

    /** The rank condition: at a generic point, no direction of the free parameters leaves B0'B0 as it is. */
    private void requireIdentified(double[] state) {
        Matrix root = Cholesky.ofResiduals(scale).lower();
        Matrix equations = Algebra.times(matrix(state), root);
        List<double[]> derivatives = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            double[] row = equations.row(i);
            for (double[] step : Dense.rows(Algebra.crossProduct(bases.get(i), root))) {
                derivatives.add(Matrix.of(size, size, (j, k) -> row[j] * step[k] + step[j] * row[k])
                        .toArray());
            }
        }
        int rank = Subspaces.of(Subspaces.unitRows(Stacks.rows(derivatives, size * size))
                        .transpose())
                .rank(1e-9);
        if (rank < derivatives.size()) {
            throw new InputException(
                    "a",
                    "the restrictions do not identify the equations: of " + derivatives.size()
                            + " free coefficients the data can tell only " + rank
                            + ". Add zeros, or use the prior baumeister-hamilton.");
        }
    }

    /** Each equation in turn goes to its best value given the others. There b_i'S b_i = T, so det B0 alone tells the height. */
    private double[] climb(double[] state, double tolerance) {
        double moved = 1;
        for (int round = 0; round < MOST_ROUNDS && moved > tolerance; round++) {
            double[] before = state.clone();
            for (int i = 0; i < size; i++) {
                place(state, i, Math.sqrt(observations), direction(state, i));
            }
            moved = IntStream.range(0, state.length)
                    .mapToDouble(cell -> Math.abs(state[cell] - before[cell])
                            * Math.sqrt(scale.get(cell % size, cell % size) / observations))
                    .max()
                    .orElseThrow();
        }
        return state;
    }

    private double logDeterminant(double[] state) {
        return Cholesky.of(Algebra.crossProduct(matrix(state), matrix(state)))
                .map(Cholesky::logDeterminant)
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private double[] anywhere(RandomGenerator random) {
        double[] state = new double[size * size];
        for (int i = 0; i < size; i++) {
            place(state, i, 1, Variates.normals(bases.get(i).columns(), random));
        }
        return state;
    }

    @Override
    public double[] start(RandomGenerator random) {
        return anywhere(random);
    }

    /** Along the one direction that changes det B0 an equation's squared length is χ²(T + 1); across it, it is standard normal. */
    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            for (int i = 0; i < size; i++) {
                double[] along = direction(state, i);
                double[] point = Variates.normals(along.length, random);
                Dense.add(
                        point,
                        Math.sqrt(Variates.chiSquare(observations + 1.0, random)) - Subspaces.dot(point, along),
                        along,
                        0,
                        along.length);
                place(state, i, 1, point);
                // Of the two signs, the one nearer to the mode's: Waggoner and Zha's rule, which keeps the likelihood's
                // shape.
                double[] row = Arrays.copyOfRange(state, i * size, (i + 1) * size);
                set(state, i, Subspaces.dot(row, modalImpact.column(i)) < 0 ? -1 : 1, row);
            }
        };
    }

    private double[] direction(double[] state, int equation) {
        Matrix cofactors = Stacks.columns(StructuralDraws.impact(matrix(state)), equation);
        return Subspaces.unitRows(Algebra.crossProduct(cofactors, bases.get(equation)))
                .toArray();
    }

    private void place(double[] state, int equation, double length, double[] coordinates) {
        set(
                state,
                equation,
                length,
                Algebra.times(bases.get(equation), Stacks.column(coordinates)).toArray());
    }

    private void set(double[] state, int equation, double factor, double[] row) {
        for (int j = 0; j < size; j++) {
            state[equation * size + j] = factor * row[j] + 0.0;
        }
    }

    private Matrix matrix(double[] state) {
        return Matrix.rowMajor(size, size, state);
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return draws.draw(matrix(state), Findings.EMPTY, random);
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public String name(int cell) {
        return draws.sample().variables().get(cell % size) + " in equation "
                + draws.shocks().get(cell / size);
    }
}
