package org.svarkit.bayes.conjugate;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.analysis.solvers.BrentSolver;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.NormalWishart;

/** Chooses λ by how key variables are predicted (Kilian and Lütkepohl 2017, sections 5.2.1 and 16.3.1). */
final class Shrinkage {
    /** So tight that the lag coefficients are their prior means. */
    private static final double DOGMATIC = 1e-9;

    private static final int GRID = 8;

    private final Minnesota family;
    private final double[] values;
    private final Tuning tuning;
    private final int[] keys;
    private final double least;
    private final double most;

    /** @param findings what the choice rested on */
    record Choice(double lambda, Findings findings) {}

    Shrinkage(Minnesota family, double[] values, Tuning tuning) {
        this.family = family;
        this.values = values.clone();
        this.tuning = tuning;
        List<String> variables = family.sample().variables();
        keys = tuning.variables().isEmpty()
                ? IntStream.range(0, Math.min(3, variables.size())).toArray()
                : Names.indicesOf("lambda.variables", "variable", tuning.variables(), variables);
        Hyperparameter bounds = Hyperparameter.gamma("lambda", Minnesota.LAMBDA, tuning, Hyperparameter.Usual.LAMBDA);
        least = Math.log(bounds.least());
        most = Math.log(bounds.most());
    }

    Choice choose() {
        return tuning.choose() == Tuning.Rule.FIT ? byFit() : byForecasts();
    }

    /** Equation 16.3.1: the same in-sample fit, relative to the prior mean's, as least squares has on the key variables alone. */
    private Choice byFit() {
        double[] dogmatic = squaredErrors(DOGMATIC);
        Sample sample = family.sample();
        Sample small = new Sample(
                Arrays.stream(keys).mapToObj(sample.variables()::get).toList(),
                sample.dates(),
                Stacks.columns(sample.values(), keys),
                sample.initialRows(),
                sample.terms());
        Matrix squares = LagRegression.of(small, family.lags()).fit().residualCrossProduct();
        double target = relative(
                IntStream.range(0, keys.length)
                        .mapToDouble(k -> squares.get(k, k))
                        .toArray(),
                dogmatic);
        DoubleUnaryOperator excess = log -> relative(squaredErrors(Math.exp(log)), dogmatic) - target;
        double found = excess.applyAsDouble(most) >= 0
                ? most
                : excess.applyAsDouble(least) <= 0
                        ? least
                        : new BrentSolver(1e-7).solve(200, excess::applyAsDouble, least, most);
        return new Choice(
                Math.exp(found),
                Findings.EMPTY.with("target_fit", target).with("fit", target + excess.applyAsDouble(found)));
    }

    private Choice byForecasts() {
        int observations = family.rows().length;
        int origins = tuning.origins().orElse(observations / 2);
        if (origins >= observations || origins == 0) {
            throw new InputException(
                    "lambda.origins",
                    "the sample has " + observations + " observations. Forecast fewer dates than that.");
        }
        DoubleUnaryOperator loss = log -> forecastLoss(Math.exp(log), observations - origins);
        double step = (most - least) / GRID;
        double[] losses = IntStream.rangeClosed(0, GRID)
                .mapToDouble(i -> loss.applyAsDouble(least + i * step))
                .toArray();
        double best = least
                + step
                        * IntStream.rangeClosed(0, GRID)
                                .boxed()
                                .min(Comparator.comparingDouble(i -> losses[i]))
                                .orElseThrow();
        var found = new BrentOptimizer(1e-8, 1e-4)
                .optimize(
                        new UnivariateObjectiveFunction(loss::applyAsDouble),
                        GoalType.MINIMIZE,
                        new SearchInterval(Math.max(least, best - step), Math.min(most, best + step)),
                        new MaxEval(200));
        return new Choice(Math.exp(found.getPoint()), Findings.EMPTY.with("forecast_loss", found.getValue()));
    }

    /** The mean squared error of recursive forecasts, with each key variable in units of its scale. */
    private double forecastLoss(double lambda, int first) {
        values[Minnesota.LAMBDA] = lambda;
        double[][] rows = family.rows();
        NormalWishart known = family.prior(values).updated(Arrays.copyOf(rows, first), first);
        double[] squares = new double[keys.length];
        for (int t = first; t < rows.length; t++) {
            addSquaredErrors(squares, Dense.rows(known.mean()), rows[t]);
            known = known.updated(new double[][] {rows[t]}, 1);
        }
        return relative(
                        squares,
                        Arrays.stream(keys)
                                .mapToDouble(key -> values[Minnesota.SCALES + key])
                                .toArray())
                / (rows.length - first);
    }

    private double[] squaredErrors(double lambda) {
        values[Minnesota.LAMBDA] = lambda;
        double[][] mean =
                Dense.rows(family.posterior(family.prior(values), values).mean());
        double[] squares = new double[keys.length];
        for (double[] row : family.rows()) {
            addSquaredErrors(squares, mean, row);
        }
        return squares;
    }

    private void addSquaredErrors(double[] squares, double[][] coefficients, double[] row) {
        for (int k = 0; k < keys.length; k++) {
            double[] own = coefficients[keys[k]];
            double error = row[own.length + keys[k]] - Subspaces.dot(own, Arrays.copyOf(row, own.length));
            squares[k] += error * error;
        }
    }

    private static double relative(double[] squares, double[] base) {
        return IntStream.range(0, base.length)
                .mapToDouble(k -> squares[k] / base[k])
                .average()
                .orElseThrow();
    }
}
