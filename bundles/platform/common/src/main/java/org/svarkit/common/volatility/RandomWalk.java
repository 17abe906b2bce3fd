package org.svarkit.common.volatility;

import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Products;
import org.svarkit.numerics.sampling.Variates;

/**
 * A vector that follows a random walk, and its place in a chain's state: the path date by date, then the covariance of
 * its steps.
 *
 * @param mean of the first date's value
 * @param initialCovariance its covariance
 * @param steps the inverse Wishart prior of the steps' covariance; empty for a vector that stays constant
 */
public record RandomWalk(int offset, int dates, double[] mean, Matrix initialCovariance, Optional<Steps> steps) {
    public record Steps(Matrix scale, double degreesOfFreedom) {
        /** Centred on steps of this covariance, with the weight of so many observations. */
        public static Optional<Steps> around(Matrix covariance, double weight) {
            return Optional.of(new Steps(Algebra.scaled(weight, covariance), weight));
        }
    }

    public int size() {
        return mean.length;
    }

    /** Where a date's value starts. */
    public int at(int date) {
        return offset + date * size();
    }

    /** Where the next part of the state starts. */
    public int end() {
        return at(dates) + size() * size();
    }

    /** A constant path at the prior mean, with a step covariance up to four times above or below the prior's. */
    public void start(double[] state, RandomGenerator random) {
        double factor = Math.pow(4, random.nextDouble(-1, 1));
        for (int t = 0; t < dates; t++) {
            System.arraycopy(mean, 0, state, at(t), size());
        }
        steps.ifPresent(
                prior -> storeStepCovariance(Algebra.scaled(factor / prior.degreesOfFreedom(), prior.scale()), state));
    }

    public double[][] stepCovariance(double[] state) {
        return Dense.rows(state, at(dates), size(), size());
    }

    /** F, upper triangular, with F'F the covariance of a step; zero for a constant. */
    public double[][] stepFactor(double[] state) {
        double[][] factor = stepCovariance(state);
        if (steps.isPresent()) {
            Dense.factor(factor);
            for (int i = 1; i < factor.length; i++) {
                Arrays.fill(factor[i], 0, i, 0);
            }
        }
        return factor;
    }

    /** For a scalar walk: draws the variance of its steps with the path integrated out, and then the path. */
    public void drawScalar(HiddenPath observed, double[] state, RandomGenerator random) {
        Steps prior = steps.orElseThrow();
        HiddenPath.Law law = observed.drawStepVariance(
                new HiddenPath.Law(mean[0], initialCovariance.get(0, 0), 1, state[at(dates)]),
                prior.degreesOfFreedom() / 2,
                prior.scale().get(0, 0) / 2,
                random);
        state[at(dates)] = law.stepVariance();
        observed.draw(law, state, offset, random);
    }

    /** A path of T dates has T − 1 steps. */
    public void drawStepCovariance(double[] state, RandomGenerator random) {
        drawStepCovariance(state, 1, random);
    }

    /** Given only the path's values at dates so far apart, and at the last. */
    public void drawStepCovariance(double[] state, int spacing, RandomGenerator random) {
        if (steps.isEmpty()) {
            return;
        }
        int size = size();
        double[][] moves = new double[(dates - 2 + spacing) / spacing][Products.padded(size)];
        double[][] byElement = new double[Products.padded(size)][moves.length];
        for (int t = 0; t < moves.length; t++) {
            int length = Math.min(spacing, dates - 1 - t * spacing);
            double weight = 1 / Math.sqrt(length);
            for (int j = 0, cell = at(t * spacing); j < size; j++, cell++) {
                moves[t][j] = weight * (state[cell + length * size] - state[cell]);
                byElement[j][t] = moves[t][j];
            }
        }
        Products.Span all = new Products.Span(0, byElement.length);
        double[][] squares = new double[byElement.length][byElement.length];
        Products.add(squares, byElement, moves, all, new Products.Span(0, moves.length), all);
        double[][] scale = Dense.rows(steps.get().scale());
        for (int i = 0; i < size; i++) {
            Dense.add(scale[i], 1, squares[i], i, size);
        }
        Dense.factor(scale);
        storeStepCovariance(
                Dense.square(
                        Variates.inverseWishartFactor(scale, steps.get().degreesOfFreedom() + moves.length, random)),
                state);
    }

    /** @param element names an element of the vector */
    public String name(int cell, Timeline fitted, IntFunction<String> element) {
        int rest = cell - at(dates);
        return rest < 0
                ? element.apply((cell - offset) % size()) + " in " + fitted.get((cell - offset) / size())
                : "step covariance of " + element.apply(rest / size())
                        + (rest / size() == rest % size() ? "" : " and " + element.apply(rest % size()));
    }

    public void storeStepCovariance(Matrix covariance, double[] state) {
        System.arraycopy(covariance.toArray(), 0, state, at(dates), size() * size());
    }
}
