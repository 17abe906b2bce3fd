package org.svarkit.bayes.normal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.common.paths.ExogenousBlocks;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Constraint;
import org.svarkit.numerics.sampling.NormalOptions;

/**
 * A normal prior on the coefficients, and their normal posterior given Σ (Kilian and Lütkepohl 2017, equations 5.2.3 to
 * 5.2.11 and 5.2.23). Coefficients are [equation][regressor].
 *
 * @param variances 0 for a coefficient that is zero
 * @param beliefs further equations, with errors of variance 1
 */
public record NormalCoefficients(Matrix means, double[][] variances, List<Constraint> beliefs) {
    /** Up to this many coefficients are drawn at once. The cost of that grows with their cube. */
    private static final int LARGEST_SYSTEM = 150;

    static NormalCoefficients of(
            NormalOptions options,
            List<Belief> beliefs,
            double usualOwnLag,
            Sample sample,
            int lags,
            RunContext context) {
        Matrix means = options.means(sample, lags, usualOwnLag, context);
        double[][] variances = options.variances(sample, lags);
        for (int i = 0; i < variances.length && !sample.exogenousBlocks().isEmpty(); i++) {
            int equation = i;
            Arrays.setAll(
                    variances[i], j -> ExogenousBlocks.rulesOut(sample, equation, j) ? 0 : variances[equation][j]);
        }
        return new NormalCoefficients(
                means,
                variances,
                beliefs.stream()
                        .map(belief -> belief.standardised(sample, lags))
                        .toList());
    }

    /**
     * The posterior of some equations' coefficients, given the others'.
     *
     * @param cells the free ones, numbered row by row
     * @param factor [R Rμ], for the precision R'R and the mean μ
     */
    record Block(int[] cells, double[][] factor) {
        /** Writes a draw into the coefficients, or with noise 0 the mean. */
        void fill(double[][] coefficients, DoubleSupplier noise) {
            double[] values = new double[cells.length];
            Arrays.setAll(values, r -> factor[r][cells.length] + noise.getAsDouble());
            Dense.solve(factor, values);
            int count = coefficients[0].length;
            for (int r = 0; r < cells.length; r++) {
                coefficients[cells[r] / count][cells[r] % count] = values[r];
            }
        }
    }

    /** Draws all coefficients, a large system equation by equation; or with noise 0 moves them to their means. */
    public void update(double[][] coefficients, SufficientStatistics data, Matrix precision, DoubleSupplier noise) {
        int size = coefficients.length;
        int step = beliefs.isEmpty() && size * data.regressors() > LARGEST_SYSTEM ? 1 : size;
        for (int from = 0; from < size; from += step) {
            block(from, from + step, coefficients, data, precision).fill(coefficients, noise);
        }
    }

    /**
     * @param coefficients only those of the other equations are read
     * @param precision Σ⁻¹
     */
    Block block(int from, int to, double[][] coefficients, SufficientStatistics data, Matrix precision) {
        int count = data.regressors();
        int[] cells = IntStream.range(from * count, to * count)
                .filter(cell -> variances[cell / count][cell % count] > 0)
                .toArray();
        double[][] linear = new double[to][];
        for (int i = from; i < to; i++) {
            linear[i] = new double[count];
            double[] others = new double[count];
            for (int k = 0; k < coefficients.length; k++) {
                Dense.add(linear[i], precision.get(i, k), data.moments(count + k), 0, count);
                if (k < from || k >= to) {
                    Dense.add(others, precision.get(i, k), coefficients[k], 0, count);
                }
            }
            for (int j = 0; j < count; j++) {
                Dense.add(linear[i], -others[j], data.moments(j), 0, count);
            }
        }
        int[] equations = Arrays.stream(cells).map(cell -> cell / count).toArray();
        int[] columns = Arrays.stream(cells).map(cell -> cell % count).toArray();
        double[][] system = new double[cells.length][cells.length + 1];
        for (int r = 0; r < cells.length; r++) {
            double[] weights = precision.row(equations[r]);
            double[] moments = data.moments(columns[r]);
            for (int c = r; c < cells.length; c++) {
                system[r][c] = weights[equations[c]] * moments[columns[c]];
            }
            double tightness = 1 / variances[equations[r]][columns[r]];
            system[r][r] += tightness;
            system[r][cells.length] =
                    linear[equations[r]][columns[r]] + tightness * means.get(equations[r], columns[r]);
        }
        Dense.factor(system);
        return new Block(cells, beliefs.isEmpty() ? system : withBeliefs(system, cells));
    }

    /** Beliefs join as rows of the factor, so that a nearly exact one costs no accuracy. */
    private double[][] withBeliefs(double[][] factor, int[] cells) {
        double[][] square = Arrays.copyOf(factor, cells.length + 1);
        square[cells.length] = new double[cells.length + 1];
        double[][] rows = new double[beliefs.size()][cells.length + 1];
        for (int b = 0; b < rows.length; b++) {
            Constraint belief = beliefs.get(b);
            for (int k = 0; k < belief.cells().length; k++) {
                int place = Arrays.binarySearch(cells, belief.cells()[k]);
                if (place >= 0) {
                    rows[b][place] += belief.weights()[k];
                }
            }
            rows[b][cells.length] = belief.value();
        }
        Dense.absorb(square, rows);
        return square;
    }

    /** Draws from the prior itself, unless it is flat somewhere. */
    Optional<Function<RandomGenerator, double[][]>> prior() {
        int size = means.rows();
        int count = means.columns();
        if (Arrays.stream(variances).flatMapToDouble(Arrays::stream).anyMatch(Double::isInfinite)) {
            return Optional.empty();
        }
        return Optional.of(random -> {
            double[][] coefficients = new double[size][count];
            update(
                    coefficients,
                    new SufficientStatistics(new double[0][], count, size, 0),
                    Matrix.identity(size),
                    random::nextGaussian);
            return coefficients;
        });
    }
}
