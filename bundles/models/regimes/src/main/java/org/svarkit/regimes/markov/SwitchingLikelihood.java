package org.svarkit.regimes.markov;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regimes.HamiltonFilter;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.Lanes;

/** The likelihood of a Markov-switching VAR: EM from random regimes, and then quasi-Newton with the score from the smoother. */
final class SwitchingLikelihood {
    private static final int EM_ROUNDS = 30;

    final SwitchingLayout layout;

    private final LinearModel linear;
    private final Matrix regressors;
    private final Matrix targets;

    SwitchingLikelihood(MarkovSwitchingVar.Options options, LinearModel linear) {
        this.layout = new SwitchingLayout(options, linear);
        this.linear = linear;
        this.regressors = LagRegression.rawRegressors(linear.sample(), linear.lags());
        this.targets = LagRegression.rawTargets(linear.sample());
    }

    Starts search(int starts, RunContext context) {
        return Starts.run(
                layout.regimes == 1 ? 1 : starts,
                context,
                "A search fails when a regime's variance falls to the floor, as on a few dates that it fits exactly. Use fewer regimes or lags, or let less switch.",
                (start, random) ->
                        climb(start(start, random), context.isDraw() ? QuasiNewton.ROUGH : QuasiNewton.PRECISE));
    }

    /** Regimes from the level of a variable, from the size of the residuals or from a random chain, in turn; breaks from random dates. */
    SwitchingParameters start(int index, RandomGenerator random) {
        int dates = targets.rows();
        int regimes = layout.regimes;
        double[] keys = new double[dates];
        Matrix white = layout.unit.whiten(linear.rawResiduals().transpose());
        int variable = random.nextInt(layout.size);
        double memory = random.nextDouble(0, 0.9);
        for (int t = 0; t < dates; t++) {
            double news = index % 3 == 0
                    ? Subspaces.length(white.column(t))
                    : index % 3 == 1 ? targets.get(t, variable) : random.nextGaussian();
            keys[t] = layout.options.absorbing() ? t : t == 0 ? news : memory * keys[t - 1] + (1 - memory) * news;
        }
        double[] sorted = Arrays.stream(keys).sorted().toArray();
        double[] cuts = IntStream.range(1, regimes)
                .mapToDouble(m -> sorted[
                        (int) (dates * (m + random.nextDouble(-0.45, 0.45) * (regimes == 2 ? 1.6 : 1)) / regimes)])
                .toArray();
        double[][] weights = new double[regimes][dates];
        for (int t = 0; t < dates; t++) {
            double key = keys[t];
            long own = Arrays.stream(cuts).filter(cut -> key > cut).count();
            for (int m = 0; m < regimes; m++) {
                weights[m][t] = 0.02 / regimes + (m == own ? 0.98 : 0);
            }
        }
        MarkovChain chain =
                layout.options.absorbing() ? onward(m -> (double) dates / regimes) : MarkovChain.staying(regimes, 0.9);
        SwitchingParameters parameters = maximised(weights, Collections.nCopies(regimes, linear.covariance()), chain);
        if (layout.options.memory() > 0) {
            return layout.of(
                    Arrays.stream(weights)
                            .map(own -> Stacks.beside(
                                    Algebra.scaled(
                                            1 / Lanes.sum(own), Algebra.crossProduct(targets, Stacks.column(own))),
                                    Algebra.scaled(index % 2, linear.slopes())))
                            .toList(),
                    parameters.covariances(),
                    chain);
        }
        for (int round = 0; round < EM_ROUNDS && regimes > 1; round++) {
            parameters = improved(parameters);
        }
        return parameters;
    }

    /** Each regime but the last is left for the next after this many dates, on average. */
    private MarkovChain onward(IntToDoubleFunction duration) {
        return MarkovChain.ofWeights(Matrix.of(
                layout.regimes,
                layout.regimes,
                (i, j) -> i == j ? Math.max(1e-3, duration.applyAsDouble(i) - 1) : j == i + 1 ? 1 : 0));
    }

    /** One round of EM; not for Hamilton's form, whose mean and slopes multiply. */
    SwitchingParameters improved(SwitchingParameters parameters) {
        HamiltonFilter filter = parameters.filter(parameters.residuals(regressors, targets));
        return maximised(
                filter.smoothed(),
                parameters.covariances(),
                layout.options.absorbing()
                        ? onward(m -> 1
                                + filter.moves()[m][m]
                                        / Math.max(1e-10, filter.moves()[m][Math.min(m + 1, layout.regimes - 1)]))
                        : parameters.chain().improved(filter));
    }

    /** Weighted GLS for the coefficients, and then the covariances of its residuals. */
    private SwitchingParameters maximised(double[][] weights, List<Matrix> covariances, MarkovChain chain) {
        List<Matrix> coefficients = layout.coefficientCount == layout.regimes * layout.size * layout.regressors
                ? Arrays.stream(weights).map(this::weightedLeastSquares).toList()
                : generalisedLeastSquares(weights, covariances);
        List<Matrix> squares = IntStream.range(0, layout.regimes)
                .mapToObj(m -> {
                    Matrix residuals = Algebra.minus(
                            targets,
                            Algebra.times(regressors, coefficients.get(m).transpose()));
                    return Algebra.crossProduct(weighted(residuals, weights[m]), residuals);
                })
                .toList();
        return layout.of(
                coefficients,
                IntStream.range(0, layout.regimes)
                        .mapToObj(m -> layout.covarianceCount == 1
                                ? Algebra.scaled(
                                        1.0 / targets.rows(),
                                        squares.stream().reduce(Algebra::plus).orElseThrow())
                                : Algebra.scaled(1 / Lanes.sum(weights[m]), squares.get(m)))
                        .toList(),
                chain);
    }

    /** Where regimes share no coefficient, GLS is least squares within each. */
    private Matrix weightedLeastSquares(double[] weights) {
        double[][] system =
                Dense.rows(Algebra.crossProduct(weighted(regressors, weights), Stacks.beside(regressors, targets)));
        Dense.factor(system);
        double[][] solutions =
                Dense.rows(Matrix.of(layout.size, layout.regressors, (i, j) -> system[j][layout.regressors + i]));
        Dense.solveAll(system, solutions);
        return Matrix.ofRows(solutions);
    }

    private List<Matrix> generalisedLeastSquares(double[][] weights, List<Matrix> covariances) {
        double[][] system = normalEquations(weights, covariances);
        Dense.factor(system);
        double[] solution =
                Arrays.stream(system).mapToDouble(row -> row[system.length]).toArray();
        Dense.solve(system, solution);
        return layout.coefficients(solution);
    }

    private static Matrix weighted(Matrix rows, double[] weights) {
        return Matrix.of(rows.rows(), rows.columns(), (t, j) -> weights[t] * rows.get(t, j));
    }

    /** [Σ_m Σ_m⁻¹ ⊗ X'W_mX, right side], gathered onto the distinct coefficients. */
    private double[][] normalEquations(double[][] weights, List<Matrix> covariances) {
        int count = layout.regressors;
        double[][] system = new double[layout.coefficientCount][layout.coefficientCount + 1];
        for (int m = 0; m < layout.regimes; m++) {
            Matrix precision = Cholesky.ofResiduals(covariances.get(m)).inverse();
            Matrix scaled = weighted(regressors, weights[m]);
            Matrix gram = Algebra.crossProduct(scaled, regressors);
            Matrix right = Algebra.times(precision, Algebra.crossProduct(targets, scaled));
            int[] places = layout.places[m];
            for (int a = 0; a < places.length; a++) {
                system[places[a]][system.length] += right.get(a / count, a % count);
                for (int b = 0; b < places.length; b++) {
                    system[places[a]][places[b]] +=
                            precision.get(a / count, b / count) * gram.get(a % count, b % count);
                }
            }
        }
        return system;
    }

    /** The coefficients move in directions that have unit information at each date, were the regimes known. */
    Optimum climb(SwitchingParameters start, double tolerance) {
        int count = layout.coefficientCount;
        double[][] weights = start.byRegime(start.filter(start.residuals(regressors, targets)))
                .smoothed();
        Arrays.stream(weights).forEach(own -> Arrays.setAll(own, t -> (own[t] + 0.01) / own.length));
        double[][] root = normalEquations(weights, start.covariances());
        Dense.factor(root);
        double[] origin = layout.point(start);
        UnaryOperator<double[]> pointOf = scaled -> {
            double[] point = scaled.clone();
            double[] change = Arrays.copyOf(scaled, count);
            Dense.solve(root, change);
            System.arraycopy(change, 0, point, 0, count);
            Lanes.add(1, origin, point);
            return point;
        };
        Optimum end = QuasiNewton.maximise(
                (scaled, gradient) -> {
                    double value = logLikelihood(pointOf.apply(scaled), gradient);
                    double[] slopes = Arrays.copyOf(gradient, count);
                    Dense.solveTransposed(root, slopes);
                    System.arraycopy(slopes, 0, gradient, 0, count);
                    return value;
                },
                new double[origin.length],
                tolerance,
                Matrix.of(
                        origin.length,
                        origin.length,
                        (i, j) -> i != j ? 0 : i < layout.chainPlace() ? 1.0 / targets.rows() : 0.1));
        return new Optimum(pointOf.apply(end.point()), end.value(), end.converged());
    }

    double logLikelihood(double[] point, double[] gradient) {
        if (IntStream.range(0, layout.regimes)
                .anyMatch(m ->
                        !(Math.pow(Algebra.maxAbs(layout.root(point, m)), 2) * layout.options.varianceFloor() < 1))) {
            return Double.NEGATIVE_INFINITY;
        }
        SwitchingParameters parameters = layout.at(point);
        if (parameters.covariances().stream()
                .anyMatch(covariance -> Cholesky.of(covariance).isEmpty())) {
            return Double.NEGATIVE_INFINITY;
        }
        double[][][] residuals = parameters.residuals(regressors, targets);
        HamiltonFilter filter = parameters.filter(residuals);
        double[] first = new double[layout.regimes];
        for (int state = 0; state < residuals.length; state++) {
            addState(
                    parameters,
                    point,
                    state,
                    Matrix.ofRows(residuals[state]).transpose(),
                    filter.smoothed()[state],
                    gradient);
            first[parameters.regimeOf(state, parameters.memory())] += filter.smoothed()[state][0];
        }
        double[][] moves = parameters.byRegime(filter).moves();
        if (layout.options.absorbing()) {
            for (int m = 0; m < layout.regimes - 1; m++) {
                gradient[layout.chainPlace() + m] =
                        moves[m][m + 1] - parameters.chain().transition().get(m, m + 1) * Lanes.sum(moves[m]);
            }
        } else {
            parameters.chain().addGradient(moves, first, gradient, layout.chainPlace());
        }
        return filter.logLikelihood();
    }

    /** The score of one state's Gaussian density, weighted by its smoothed probabilities. */
    private void addState(
            SwitchingParameters parameters,
            double[] point,
            int state,
            Matrix residuals,
            double[] weights,
            double[] gradient) {
        int regime = parameters.regimeOf(state, 0);
        int size = layout.size;
        int count = layout.regressors;
        Matrix scaled = weighted(residuals, weights);
        Matrix byCoefficient = Algebra.times(
                Cholesky.ofResiduals(parameters.covariances().get(regime)).inverse(),
                Algebra.crossProduct(scaled, regressors));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < count; j++) {
                gradient[layout.places[regime][i * count + j]] += byCoefficient.get(i, j);
            }
        }
        for (int lag = 1, column = 1; lag <= parameters.memory(); lag++) {
            int earlier = parameters.regimeOf(state, lag);
            for (int j = 0; j < size; j++, column++) {
                for (int i = 0; i < size; i++) {
                    gradient[layout.places[regime][i * count + column]] -= byCoefficient.get(i, 0)
                            * parameters.coefficients().get(earlier).get(j, 0);
                    gradient[layout.places[earlier][j * count]] -= byCoefficient.get(i, 0)
                            * parameters.coefficients().get(regime).get(i, column);
                }
            }
        }
        Matrix root = layout.root(point, regime);
        Matrix byRoot = Algebra.times(
                root,
                layout.unit.whiten(layout.unit
                        .whiten(Algebra.crossProduct(scaled, residuals))
                        .transpose()));
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                gradient[layout.rootPlace(regime, i, j)] +=
                        i == j ? Lanes.sum(weights) - byRoot.get(i, i) * root.get(i, i) : -byRoot.get(i, j);
            }
        }
    }
}
