package org.svarkit.timevarying;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.common.chains.Scans;
import org.svarkit.common.volatility.HiddenPath;
import org.svarkit.common.volatility.RandomWalk;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.Variates;

/**
 * Moves a random walk's path together with the covariance W of its steps. Drawn in turn the two crawl, since a path all but fixes W.
 * With W = ΛDΛ' and Λ unit lower triangular, the components of Λ⁻¹x are independent scalar walks. Each in turn is integrated out while
 * its variance in D and its row of Λ⁻¹ are drawn, and is then drawn anew. The elements take a new order each time, since each order leaves other moves slow.
 */
final class CollapsedSmoother implements SimulationSmoother {
    private final RandomWalk walk;
    private final RandomWalk.Steps prior;
    private final int size;
    private final int count;
    private final int dates;
    private final double[][] firstPrecision;
    private final double[][] designs;
    /** The targets, which a draw turns into residuals. */
    private final double[] errors;
    /** What each observation takes of the component in hand. */
    private final double[] loadings;
    /** [component][date]: Λ⁻¹(x_t − x_1). */
    private final double[][] components;

    private final double[] moves;
    private final HiddenPath path;

    CollapsedSmoother(RandomWalk walk, int count) {
        this.walk = walk;
        this.count = count;
        prior = walk.steps().orElseThrow();
        size = walk.size();
        dates = walk.dates();
        firstPrecision =
                Dense.rows(Cholesky.ofResiduals(walk.initialCovariance()).inverse());
        designs = new double[dates * count][size];
        errors = new double[designs.length];
        loadings = new double[designs.length];
        components = new double[size][dates];
        moves = new double[dates];
        path = new HiddenPath(dates);
    }

    @Override
    public double[] observe(int date, int observation, double target) {
        errors[date * count + observation] = target;
        return designs[date * count + observation];
    }

    @Override
    public void draw(double[] state, RandomGenerator random) {
        for (int t = 0, index = 0; t < dates; t++) {
            for (int cell = walk.at(t), end = index + count; index < end; index++) {
                for (int i = 0; i < size; i++) {
                    errors[index] -= designs[index][i] * state[cell + i];
                }
            }
        }
        int[] order = Scans.shuffled(size, random);
        double[][] covariance = walk.stepCovariance(state);
        double[][] factor = Dense.rows(Matrix.of(size, size, (i, k) -> covariance[order[i]][order[k]]));
        Dense.factor(factor);
        double[][] directions = new double[size][size];
        double[][] inverse = new double[size][size];
        double[] variances = new double[size];
        for (int j = 0; j < size; j++) {
            int element = order[j];
            for (int k = j; k < size; k++) {
                directions[j][order[k]] = factor[j][k] / factor[j][j];
            }
            inverse[j][element] = 1;
            for (int t = 0; t < dates; t++) {
                components[j][t] = state[walk.at(t) + element] - state[walk.at(0) + element];
            }
            for (int k = 0; k < j; k++) {
                Dense.add(inverse[j], -directions[k][element], inverse[k], 0, size);
                Dense.add(components[j], -directions[k][element], components[k], 0, dates);
            }
            variances[j] = drawComponent(j, directions, inverse, factor[j][j] * factor[j][j], state, random);
        }
        walk.storeStepCovariance(
                Matrix.of(size, size, (i, k) -> {
                    double sum = 0;
                    for (int j = 0; j < size; j++) {
                        sum += directions[j][i] * directions[j][k] * variances[j];
                    }
                    return sum;
                }),
                state);
        drawLevel(state, random);
    }

    /** Returns the component's new variance. The earlier directions, which are columns of Λ, and its row of Λ⁻¹ change in place. */
    private double drawComponent(
            int j, double[][] directions, double[][] inverse, double variance, double[] state, RandomGenerator random) {
        double[] direction = directions[j];
        observeAlong(direction, j);
        double precision = 0;
        double pull = 0;
        for (int i = 0; i < size; i++) {
            double weight = Dense.dot(firstPrecision[i], direction, size);
            precision += weight * direction[i];
            pull += weight * (walk.mean()[i] - state[walk.at(0) + i]);
        }
        // Under W ~ IW(S, ν), D_j given Λ is inverse gamma with half of (Λ⁻¹SΛ⁻¹')_jj as its scale.
        HiddenPath.Law law = path.drawStepVariance(
                new HiddenPath.Law(pull / precision, 1 / precision, 1, variance),
                (prior.degreesOfFreedom() - size + 1) / 2 + j,
                scaleBetween(inverse[j], inverse[j]) / 2,
                random);
        double[] slopes = j == 0 ? new double[0] : drawSlopes(j, inverse, law, random);
        Arrays.setAll(moves, t -> -components[j][t]);
        for (int k = 0; k < j; k++) {
            path.subtract(slopes[k], components[k]);
            Dense.add(moves, slopes[k], components[k], 0, dates);
            Dense.add(directions[k], slopes[k], direction, 0, size);
            Dense.add(inverse[j], -slopes[k], inverse[k], 0, size);
        }
        path.draw(law, components[j], 0, random);
        double first = components[j][0];
        for (int t = 0, index = 0; t < dates; t++) {
            double move = moves[t] + components[j][t];
            components[j][t] -= first;
            for (int i = 0, cell = walk.at(t); i < size; i++) {
                state[cell + i] += move * direction[i];
            }
            for (int end = index + count; index < end; index++) {
                errors[index] -= move * loadings[index];
            }
        }
        return law.stepVariance();
    }

    private void observeAlong(double[] direction, int j) {
        for (int t = 0, index = 0; t < dates; t++) {
            double precision = 0;
            double score = 0;
            for (int end = index + count; index < end; index++) {
                double loading = 0;
                for (int i = 0; i < size; i++) {
                    loading += designs[index][i] * direction[i];
                }
                loadings[index] = loading;
                precision += loading * loading;
                score += loading * errors[index];
            }
            path.observe(t, components[j][t] + (precision > 0 ? score / precision : 0), precision);
        }
    }

    /** How far the component's steps follow those of the earlier ones, beyond what Λ says now. */
    private double[] drawSlopes(int j, double[][] inverse, HiddenPath.Law law, RandomGenerator random) {
        double[][] system = path.regression(law, Arrays.copyOf(components, j));
        for (int k = 0; k < j; k++) {
            for (int other = k; other <= j; other++) {
                system[k][other] += scaleBetween(inverse[k], inverse[other]) / law.stepVariance();
            }
        }
        return Variates.normal(system, random);
    }

    private double scaleBetween(double[] left, double[] right) {
        double sum = 0;
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < size; k++) {
                sum += left[i] * prior.scale().get(i, k) * right[k];
            }
        }
        return sum;
    }

    /** Shifts the whole path, in all directions at once, since those of Λ may lie close together. */
    private void drawLevel(double[] state, RandomGenerator random) {
        double[][] system = new double[size][size + 1];
        for (int i = 0; i < size; i++) {
            for (int k = 0; k < size; k++) {
                system[i][k] = firstPrecision[i][k];
                system[i][size] += firstPrecision[i][k] * (walk.mean()[k] - state[walk.at(0) + k]);
            }
            for (int k = i; k <= size; k++) {
                double sum = 0;
                for (int index = 0; index < errors.length; index++) {
                    sum += designs[index][i] * (k < size ? designs[index][k] : errors[index]);
                }
                system[i][k] += sum;
            }
        }
        double[] shift = Variates.normal(system, random);
        for (int i = 0; i < size; i++) {
            for (int t = 0; t < dates; t++) {
                state[walk.at(t) + i] += shift[i];
            }
        }
    }
}
