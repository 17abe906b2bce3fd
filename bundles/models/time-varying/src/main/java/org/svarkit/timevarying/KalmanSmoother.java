package org.svarkit.timevarying;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Products;

/**
 * Durbin and Koopman's (2002) simulation smoother. Observations enter one at a time, so nothing is inverted, a date costs
 * size² for each, and the steps may be zero.
 */
final class KalmanSmoother implements SimulationSmoother {
    /** {@link Products} takes rows four at a time. */
    private static final int TILE = 4;

    private final RandomWalk walk;
    private final int size;
    private final int count;
    /** The rows of a date in the arrays by observation; those beyond {@code count} stay zero. */
    private final int stride;

    private final Products.Span columns;
    private final double[][] initialCovariance;
    private final double[][] initialFactor;
    /** z, [date · stride + observation][element], for the caller to fill. */
    private final double[][] designs;

    private final double[] targets;
    private final double[][] gains;
    private final double[] precisions;
    private final double[] errors;
    /** These are [date][element]. */
    private final double[][] path;

    private final double[][] inputs;
    private final double[][] moves;

    /** @param count the observations of each date */
    KalmanSmoother(RandomWalk walk, int count) {
        this.walk = walk;
        this.count = count;
        size = walk.size();
        stride = tiled(count);
        columns = new Products.Span(0, Products.padded(size));
        initialCovariance = padded(Dense.rows(walk.initialCovariance()));
        initialFactor = Dense.rows(
                Cholesky.ofResiduals(walk.initialCovariance()).lower().transpose());
        designs = new double[walk.dates() * stride][size];
        gains = new double[designs.length][columns.to()];
        targets = new double[designs.length];
        precisions = new double[designs.length];
        errors = new double[designs.length];
        path = new double[walk.dates()][size];
        inputs = new double[tiled(walk.dates())][size];
        moves = new double[inputs.length][columns.to()];
    }

    @Override
    public double[] observe(int date, int observation, double target) {
        targets[date * stride + observation] = target;
        return designs[date * stride + observation];
    }

    /** A path from the prior, plus the smoothed gap between the data and data made from that path. */
    @Override
    public void draw(double[] state, RandomGenerator random) {
        double[][] steps = padded(walk.stepCovariance(state));
        for (int t = 0; t < path.length; t++) {
            for (int j = 0; j < size; j++) {
                inputs[t][j] = random.nextGaussian();
            }
        }
        findMoves(initialFactor, padded(walk.stepFactor(state)));
        for (int t = 0; t < path.length; t++) {
            double[] before = t == 0 ? walk.mean() : path[t - 1];
            for (int j = 0; j < size; j++) {
                path[t][j] = before[j] + moves[t][j];
            }
        }
        filter(steps, random);
        smoothBack();
        findMoves(initialCovariance, steps);
        double[] shift = new double[size];
        for (int t = 0; t < path.length; t++) {
            for (int j = 0, cell = walk.at(t); j < size; j++) {
                shift[j] += moves[t][j];
                state[cell + j] = path[t][j] + shift[j];
            }
        }
    }

    /** Multiplies the first date's inputs by one matrix, and the later ones by another. */
    private void findMoves(double[][] first, double[][] later) {
        clear(moves);
        multiply(moves, inputs, later, new Products.Span(0, moves.length), size);
        Arrays.fill(moves[0], 0);
        Dense.addAll(moves[0], inputs[0], first, size, 0, size);
    }

    /**
     * The state's covariance at date t is P_t = C_t + t·Q, where Q is that of a step. Only C_t is kept, in {@code covariance}:
     * the part t·Z_t·Q of the gains Z_t·P_t is found for all dates at once.
     */
    private void filter(double[][] steps, RandomGenerator random) {
        clear(gains);
        multiply(gains, designs, steps, new Products.Span(0, gains.length), size);
        double[][] covariance = Dense.copy(initialCovariance);
        double[] mean = new double[size];
        double[][] sources = new double[count][];
        double[][] factors = new double[covariance.length][count];
        Products.Span rows = new Products.Span(0, covariance.length);

        for (int t = 0, first = 0; t < path.length; t++, first += stride) {
            for (int i = 0; i < count; i++) {
                double[] gain = gains[first + i];
                sources[i] = gain;
                for (int j = 0; j < size; j++) {
                    gain[j] *= t;
                }
            }
            multiply(gains, designs, covariance, new Products.Span(first, first + stride), size);
            for (int i = 0; i < count; i++) {
                update(t, first + i, mean, random.nextGaussian());
                for (int row = 0; row < size; row++) {
                    factors[row][i] = -sources[i][row] * precisions[first + i];
                }
            }
            multiply(covariance, factors, sources, rows, count);
        }
    }

    /** Corrects an observation's gain for the earlier ones of its date, and moves the mean. */
    private void update(int date, int index, double[] mean, double noise) {
        double[] design = designs[index];
        double[] gain = gains[index];
        for (int earlier = date * stride; earlier < index; earlier++) {
            Dense.add(gain, -dot(design, gains[earlier]) * precisions[earlier], gains[earlier], 0, size);
        }
        double[] simulated = path[date];
        double variance = 1;
        double error = targets[index] - noise;
        for (int j = 0; j < size; j++) {
            variance += design[j] * gain[j];
            error -= design[j] * (simulated[j] + mean[j]);
        }
        precisions[index] = 1 / variance;
        errors[index] = error;
        Dense.add(mean, error / variance, gain, 0, size);
    }

    /** Leaves each date's score in the inputs. */
    private void smoothBack() {
        double[] score = new double[size];
        for (int t = path.length - 1; t >= 0; t--) {
            for (int index = t * stride + count - 1; index >= t * stride; index--) {
                Dense.add(
                        score, (errors[index] - dot(score, gains[index])) * precisions[index], designs[index], 0, size);
            }
            System.arraycopy(score, 0, inputs[t], 0, size);
        }
    }

    private void multiply(double[][] sums, double[][] factors, double[][] sources, Products.Span rows, int depth) {
        Products.add(sums, factors, sources, rows, new Products.Span(0, depth), columns);
    }

    /** With three sums, which do not wait for each other. */
    private double dot(double[] first, double[] second) {
        double a = 0;
        double b = 0;
        double c = 0;
        int j = 0;
        for (; j + 2 < size; j += 3) {
            a += first[j] * second[j];
            b += first[j + 1] * second[j + 1];
            c += first[j + 2] * second[j + 2];
        }
        for (; j < size; j++) {
            a += first[j] * second[j];
        }
        return a + b + c;
    }

    private double[][] padded(double[][] square) {
        double[][] padded = new double[tiled(size)][];
        Arrays.setAll(padded, i -> i < size ? Arrays.copyOf(square[i], columns.to()) : new double[columns.to()]);
        return padded;
    }

    private static int tiled(int rows) {
        return (rows + TILE - 1) / TILE * TILE;
    }

    private static void clear(double[][] rows) {
        for (double[] row : rows) {
            Arrays.fill(row, 0);
        }
    }
}
