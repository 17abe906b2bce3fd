package org.svarkit.bayes.structural;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.Mode;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Variates;

/**
 * The posterior of A in A y_t = lags + w_t with Var(w_t) = D diagonal, with all else integrated out:
 * p(A)·|det A|^T·∏ τ_i^κ / (τ_i + ζ_i/2)^(κ + T/2), where τ_i = κ a_i'Ŝa_i and ζ_i is the equation's sum of squares
 * (Baumeister and Hamilton 2015, proposition 1). Given A, 1/d_i is gamma with that shape and rate.
 */
final class BaumeisterHamiltonKernel implements Posterior, Posterior.Kernel {
    private static final int STARTS = 12;

    private final StructuralDraws draws;
    private final NormalWishart lagPrior;
    private final Matrix fixed;
    private final List<Free> free;
    private final double weight;
    private final Matrix guess;
    private final Matrix squares;
    private final int size;
    private final double[] peak;

    /** @param unit a natural step of this element */
    record Free(int row, int column, ElementPrior prior, double unit) {}

    /**
     * @param fixed A, with zeros for the free elements
     * @param weight κ
     * @param guess Ŝ
     */
    BaumeisterHamiltonKernel(
            StructuralDraws draws, NormalWishart lagPrior, Matrix fixed, List<Free> free, double weight, Matrix guess) {
        this.draws = draws;
        this.lagPrior = lagPrior;
        this.fixed = fixed;
        this.free = List.copyOf(free);
        this.weight = weight;
        this.guess = guess;
        size = fixed.rows();
        squares = Algebra.minus(draws.posterior().scale(), lagPrior.scale());
        RandomGenerator random = new SplittableRandom(1);
        peak = Stream.generate(() -> Variates.normals(free.size(), random))
                .limit(STARTS)
                .filter(start -> Double.isFinite(logDensity(start)))
                .map(start -> Mode.find(this::logDensity, start))
                .max(Comparator.comparingDouble(this::logDensity))
                .orElseThrow(() -> new InputException(
                        "a", "the equations are linearly dependent whatever the free elements are."));
    }

    LinearModel estimate() {
        Matrix a = equations(peak);
        double[] precisions = new double[size];
        Arrays.setAll(precisions, i -> shape() / rate(a.row(i)));
        return draws.mean(standardised(a, precisions), details(a))
                .with(Posterior.class, this)
                .withDetails(Findings.EMPTY.with("estimate", "a central point of the posterior"));
    }

    @Override
    public double[] centre() {
        return peak.clone();
    }

    @Override
    public double logDensity(double[] state) {
        Matrix a = equations(state);
        double[][] root = new double[size][size];
        Dense.absorb(root, Dense.rows(a));
        double sum = draws.sample().fittedRows() * Dense.logDiagonal(root, 0, size);
        for (int i = 0; i < size; i++) {
            double[] row = a.row(i);
            sum += weight * Math.log(form(guess, row)) - shape() * Math.log(rate(row));
        }
        for (int k = 0; k < state.length; k++) {
            Free element = free.get(k);
            sum += element.prior().logDensity(a.get(element.row(), element.column()))
                    + element.prior().logJacobian(state[k], element.unit());
        }
        return sum;
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        Matrix a = equations(state);
        double[] precisions = new double[size];
        Arrays.setAll(precisions, i -> Variates.gamma(shape(), random) / rate(a.row(i)));
        return draws.draw(standardised(a, precisions), details(a), random);
    }

    @Override
    public Optional<Simulation> simulation() {
        return free.isEmpty() ? Optional.empty() : Optional.of(this);
    }

    @Override
    public Optional<Function<RandomGenerator, Model>> prior() {
        return !lagPrior.isProper()
                ? Optional.empty()
                : Optional.of(random -> {
                    Matrix a = filled(k -> free.get(k).prior().draw(random));
                    double[] precisions = new double[size];
                    Arrays.setAll(precisions, i -> Variates.gamma(weight, random) / (weight * form(guess, a.row(i))));
                    return new StructuralDraws(draws.sample(), draws.shocks(), lagPrior)
                            .draw(standardised(a, precisions), details(a), random);
                });
    }

    @Override
    public String name(int cell) {
        return draws.sample().variables().get(free.get(cell).column()) + " in equation "
                + draws.shocks().get(free.get(cell).row());
    }

    private double shape() {
        return weight + draws.sample().fittedRows() / 2.0;
    }

    private double rate(double[] row) {
        return weight * form(guess, row) + form(squares, row) / 2;
    }

    private Matrix equations(double[] state) {
        return filled(k -> free.get(k).prior().value(state[k], free.get(k).unit()));
    }

    private Matrix filled(IntToDoubleFunction element) {
        double[] cells = fixed.toArray();
        for (int k = 0; k < free.size(); k++) {
            cells[free.get(k).row() * size + free.get(k).column()] = element.applyAsDouble(k);
        }
        return Matrix.adopt(size, size, cells);
    }

    private Matrix standardised(Matrix a, double[] precisions) {
        return Matrix.of(size, size, (i, j) -> a.get(i, j) * Math.sqrt(precisions[i]));
    }

    private Findings details(Matrix a) {
        return Findings.of("a", draws.labelled(a, "Structural equations as the prior states them"));
    }

    private static double form(Matrix matrix, double[] vector) {
        double sum = 0;
        for (int i = 0; i < vector.length; i++) {
            for (int j = 0; j < vector.length; j++) {
                sum += vector[i] * matrix.get(i, j) * vector[j];
            }
        }
        return sum;
    }
}
