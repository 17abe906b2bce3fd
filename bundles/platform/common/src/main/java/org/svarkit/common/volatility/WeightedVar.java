package org.svarkit.common.volatility;

import java.util.Arrays;
import java.util.function.IntBinaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Products;
import org.svarkit.numerics.sampling.Variates;

/**
 * The VAR B(y_t − Πx_t) = e_t, whose shocks are independent and have a precision of their own at each date. It draws Π under
 * independent normal priors: all at once in a small model, and else equation by equation, each from every shock that it enters
 * (Carriero, Chan, Clark and Marcellino 2022). Holds working storage for one chain; all its series are [column][date].
 */
public final class WeightedVar {
    /** Beyond these, a joint draw costs more time than its mixing repays, or too much memory. */
    private static final int MOST_JOINT_COEFFICIENTS = 128;

    private static final int MOST_PRODUCTS = 1 << 20;

    private final int size;
    private final int count;
    private final int dates;
    private final double[][] regressors;
    private final double[][] targets;
    /** [equation][regressor]: where a state holds each coefficient. */
    private final int[][] cells;

    private final double[][] residuals;
    private final double[][] shocks;
    /** Padded with rows of zeros, since {@link Products} takes four at a time. */
    private final double[][] precisions;
    /** [date][pair]: each regressor times itself, the later ones and the targets. Empty if the equations are drawn in turn. */
    private final double[][] products;

    /**
     * @param rawRegressors [date, regressor], and {@code rawTargets} likewise
     * @param changing whether the caller will change regressors through {@link #regressor}
     * @param cell of a state, for an equation and a regressor
     */
    public WeightedVar(Matrix rawRegressors, Matrix rawTargets, boolean changing, IntBinaryOperator cell) {
        size = rawTargets.columns();
        dates = rawTargets.rows();
        regressors = Dense.rows(rawRegressors.transpose());
        count = regressors.length;
        targets = Dense.rows(rawTargets.transpose());
        cells = new int[size][count];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < count; j++) {
                cells[i][j] = cell.applyAsInt(i, j);
            }
        }
        residuals = new double[size][dates];
        shocks = new double[size][dates];
        precisions = new double[(size + 3) / 4 * 4][dates];
        boolean joint = !changing
                && size * count <= MOST_JOINT_COEFFICIENTS
                && (long) dates * pair(count, count) <= MOST_PRODUCTS;
        products = new double[joint ? dates : 0][];
        Arrays.setAll(products, this::productsAt);
    }

    private double[] productsAt(int date) {
        double[] row = new double[Products.padded(pair(count, count))];
        for (int j = 0; j < count; j++) {
            for (int k = j; k < count + size; k++) {
                row[pair(j, k)] = regressors[j][date] * (k < count ? regressors[k] : targets[k - count])[date];
            }
        }
        return row;
    }

    /** The place of a regressor's product with a later column; the targets follow the regressors. */
    private int pair(int regressor, int later) {
        return regressor * (count + size) - regressor * (regressor + 1) / 2 + later;
    }

    /** To be written, if the regressors are changing ones. */
    public double[] regressor(int index) {
        return regressors[index];
    }

    public double[][] residuals() {
        return residuals;
    }

    public double[] shock(int index) {
        return shocks[index];
    }

    /** Of a shock, to be written. */
    public double[] precisions(int index) {
        return precisions[index];
    }

    public void findResiduals(double[] state) {
        for (int i = 0; i < size; i++) {
            findResiduals(i, state);
        }
    }

    /** From the residuals and B. */
    public void findShocks(double[][] structural) {
        for (int i = 0; i < size; i++) {
            Arrays.fill(shocks[i], 0);
            Dense.addAll(shocks[i], structural[i], residuals, size, 0, dates);
        }
    }

    private void findResiduals(int equation, double[] state) {
        double[] factors = new double[count];
        for (int j = 0; j < count; j++) {
            factors[j] = -state[cells[equation][j]];
        }
        System.arraycopy(targets[equation], 0, residuals[equation], 0, dates);
        Dense.addAll(residuals[equation], factors, regressors, count, 0, dates);
    }

    /**
     * Draws Π given B and the precisions, and leaves its residuals.
     *
     * @param variances of the prior, [equation][regressor]; 0 for a coefficient that is zero
     */
    public void drawSlopes(
            double[][] structural, double[][] means, double[][] variances, double[] state, RandomGenerator random) {
        if (products.length > 0) {
            drawJointly(structural, means, variances, state, random);
            findResiduals(state);
        } else {
            findResiduals(state);
            findShocks(structural);
            for (int i = 0; i < size; i++) {
                drawEquation(i, structural, means[i], variances[i], state, random);
            }
        }
    }

    /** The precision is Σ_i b_i·b_i' ⊗ X'W_i·X, over the rows b_i of B. */
    private void drawJointly(
            double[][] structural, double[][] means, double[][] variances, double[] state, RandomGenerator random) {
        int width = products[0].length;
        double[][] moments = new double[precisions.length][width];
        Products.add(
                moments,
                precisions,
                products,
                new Products.Span(0, moments.length),
                new Products.Span(0, dates),
                new Products.Span(0, width));
        int[][] free = new int[size][];
        int[] starts = new int[size + 1];
        for (int i = 0; i < size; i++) {
            free[i] = free(variances[i]);
            starts[i + 1] = starts[i] + free[i].length;
        }
        int total = starts[size];
        double[][] system = new double[total][total + 1];
        double[] weights = new double[size];
        double[] block = new double[width];
        for (int one = 0; one < size; one++) {
            for (int other = 0; other < size; other++) {
                for (int i = 0; i < size; i++) {
                    weights[i] = structural[i][one] * structural[i][other];
                }
                Arrays.fill(block, 0);
                Dense.addAll(block, weights, moments, size, 0, width);
                for (int r = 0; r < free[one].length; r++) {
                    double[] row = system[starts[one] + r];
                    int j = free[one][r];
                    row[total] += block[pair(j, count + other)];
                    for (int c = 0; other >= one && c < free[other].length; c++) {
                        int k = free[other][c];
                        row[starts[other] + c] = block[pair(Math.min(j, k), Math.max(j, k))];
                    }
                }
            }
            addPrior(system, starts[one], free[one], means[one], variances[one]);
        }
        double[] drawn = Variates.normal(system, random);
        for (int i = 0; i < size; i++) {
            for (int r = 0; r < free[i].length; r++) {
                state[cells[i][free[i][r]]] = drawn[starts[i] + r];
            }
        }
    }

    private void drawEquation(
            int equation,
            double[][] structural,
            double[] means,
            double[] variances,
            double[] state,
            RandomGenerator random) {
        double[] weights = new double[dates];
        double[] target = new double[dates];
        double[] own = residuals[equation];
        for (int i = 0; i < size; i++) {
            double weight = structural[i][equation];
            for (int t = 0; weight != 0 && t < dates; t++) {
                shocks[i][t] -= weight * own[t];
                weights[t] += weight * weight * precisions[i][t];
                target[t] += weight * precisions[i][t] * (shocks[i][t] + weight * targets[equation][t]);
            }
        }
        int[] free = free(variances);
        double[][] system = WeightedMoments.of(
                Arrays.stream(free).mapToObj(j -> regressors[j]).toArray(double[][]::new), weights, target);
        addPrior(system, 0, free, means, variances);
        double[] drawn = Variates.normal(system, random);
        for (int r = 0; r < free.length; r++) {
            state[cells[equation][free[r]]] = drawn[r];
        }
        findResiduals(equation, state);
        for (int i = 0; i < size; i++) {
            Dense.add(shocks[i], structural[i][equation], own, 0, dates);
        }
    }

    private static int[] free(double[] variances) {
        return IntStream.range(0, variances.length)
                .filter(j -> variances[j] > 0)
                .toArray();
    }

    private static void addPrior(double[][] system, int first, int[] free, double[] means, double[] variances) {
        for (int r = 0; r < free.length; r++) {
            system[first + r][first + r] += 1 / variances[free[r]];
            system[first + r][system.length] += means[free[r]] / variances[free[r]];
        }
    }
}
