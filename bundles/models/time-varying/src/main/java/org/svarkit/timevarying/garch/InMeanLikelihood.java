package org.svarkit.timevarying.garch;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regimes.Garch;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The Gaussian likelihood (Kilian and Lütkepohl 2017, equation 18.6.3, with the sign of its first term mended). It works
 * on the least-squares residuals in units of their standard deviations, and on orthonormal regressors. A point holds the
 * free elements of B0; Λ; for each shock its log unconditional variance and its {@link Garch}; and the change in C.
 */
final class InMeanLikelihood {
    private final GarchInMean.Options options;
    private final LinearModel linear;
    private final int size;
    private final double[] units;
    private final Matrix targets;
    private final Matrix regressors;
    private final Matrix basis;
    private final int[] free;
    private final List<InMeanParameters.Effect> effects = new ArrayList<>();

    /** Where each shock's variance parameters start, and after the last where C does. */
    private final int[] places;

    /** The standard deviations in the model without GARCH, from which the recursions start. */
    private final double[] first;

    private final double[] plain;

    InMeanLikelihood(GarchInMean.Options options, LinearModel linear) {
        this.options = options;
        this.linear = linear;
        this.size = linear.size();
        this.units = IntStream.range(0, size)
                .mapToDouble(i -> Math.sqrt(linear.covariance().get(i, i)))
                .toArray();
        this.targets = Matrix.of(
                linear.sample().fittedRows(),
                size,
                (t, i) -> linear.rawResiduals().get(t, i) / units[i]);
        Matrix all = LagRegression.rawRegressors(linear.sample(), linear.lags());
        this.basis = LeastSquares.orthonormalising(all);
        this.regressors = Algebra.times(all, basis);
        double[] pattern = options.pattern().toArray();
        this.free = IntStream.range(0, size * size)
                .filter(cell -> Double.isNaN(pattern[cell]))
                .toArray();
        options.inMean()
                .forEach((equation, sources) -> sources.forEach(source -> IntStream.rangeClosed(0, options.inMeanLags())
                        .forEach(lag -> effects.add(new InMeanParameters.Effect(
                                linear.variables().indexOf(equation),
                                linear.variables().indexOf(source),
                                lag,
                                0)))));
        this.places = new int[size + 1];
        places[0] = structuralCount();
        IntStream.range(0, size).forEach(k -> places[k + 1] = places[k] + (options.hasGarch(k) ? 3 : 1));
        this.plain = new double[count()];
        this.first = new double[size];
        startByLeastSquares();
    }

    /** Each equation by itself, on the variables that are free in it and come before it; exact for a recursive pattern. */
    private void startByLeastSquares() {
        for (int k = 0; k < size; k++) {
            int row = k;
            int[] own = IntStream.range(0, free.length)
                    .filter(place -> equationOf(place) == row && variableOf(place) < row)
                    .toArray();
            LeastSquares fit = LeastSquares.of(
                    Stacks.columns(
                            targets, Arrays.stream(own).map(this::variableOf).toArray()),
                    Algebra.times(
                            targets,
                            Stacks.column(equations(new double[count()]).row(k))));
            IntStream.range(0, own.length)
                    .forEach(j -> plain[own[j]] = -fit.coefficients().get(j, 0));
            first[k] = Math.sqrt(fit.residualCrossProduct().get(0, 0) / targets.rows());
            plain[places[k]] = 2 * Math.log(first[k]);
        }
    }

    int structuralCount() {
        return free.length + effects.size();
    }

    int count() {
        return places[size] + size * regressors.columns();
    }

    private Matrix equations(double[] point) {
        Matrix pattern = options.pattern();
        double[] values = Matrix.of(size, size, (i, j) -> pattern.get(i, j) * units[j] / units[i])
                .toArray();
        IntStream.range(0, free.length).forEach(place -> values[free[place]] = point[place]);
        return Matrix.adopt(size, size, values);
    }

    private InMeanParameters parameters(double[] point) {
        List<Garch> weights = IntStream.range(0, size)
                .mapToObj(k -> options.hasGarch(k) ? Garch.ofFree(point, places[k] + 1) : new Garch(0, 0))
                .toList();
        return new InMeanParameters(
                equations(point),
                Matrix.adopt(size, regressors.columns(), Arrays.copyOfRange(point, places[size], point.length)),
                IntStream.range(0, effects.size())
                        .mapToObj(j -> new InMeanParameters.Effect(
                                effects.get(j).equation(),
                                effects.get(j).shock(),
                                effects.get(j).lag(),
                                point[free.length + j]))
                        .toList(),
                IntStream.range(0, size)
                        .mapToDouble(k -> Math.exp(point[places[k]])
                                * (1 - weights.get(k).arch() - weights.get(k).garch()))
                        .toArray(),
                weights,
                IntStream.range(0, size)
                        .mapToDouble(k -> options.hasGarch(k) ? first[k] : Math.exp(point[places[k]] / 2))
                        .toArray());
    }

    InMeanParameters inDataUnits(double[] point) {
        InMeanParameters own = parameters(point);
        Matrix equations = Matrix.of(size, size, (i, j) -> own.equations().get(i, j) * units[i] / units[j]);
        Matrix change = Algebra.times(own.coefficients(), basis.transpose());
        return new InMeanParameters(
                equations,
                Algebra.plus(
                        Algebra.times(equations, Coefficients.of(linear)),
                        Matrix.of(size, change.columns(), (i, j) -> units[i] * change.get(i, j))),
                own.effects().stream()
                        .map(effect -> new InMeanParameters.Effect(
                                effect.equation(),
                                effect.shock(),
                                effect.lag(),
                                effect.size() * units[effect.equation()] / units[effect.shock()]))
                        .toList(),
                IntStream.range(0, size)
                        .mapToDouble(k -> own.constants()[k] * units[k] * units[k])
                        .toArray(),
                own.weights(),
                IntStream.range(0, size)
                        .mapToDouble(k -> own.first()[k] * units[k])
                        .toArray());
    }

    Starts search(RunContext context) {
        return Starts.run(
                options.starts(),
                context,
                "The effect of a volatility that barely moves has no finite estimate. Check with arch-test that the shocks under 'in_mean' have GARCH.",
                (start, random) -> {
                    double[] point = plain.clone();
                    IntStream.range(0, size)
                            .filter(options::hasGarch)
                            .forEach(k -> new Garch(random.nextDouble(0.05, 0.3), random.nextDouble(0.1, 0.69))
                                    .writeFree(point, places[k] + 1));
                    return QuasiNewton.maximise(this::at, point, QuasiNewton.PRECISE);
                });
    }

    /** One search from the shocks' parameters in another sample, and this one's own least squares. */
    Optimum from(double[] estimate) {
        double[] point = Arrays.copyOf(Arrays.copyOf(estimate, places[size]), count());
        // A weight that has gone to zero would otherwise stay there.
        IntStream.range(structuralCount(), places[size])
                .forEach(place -> point[place] = Math.max(-4, Math.min(4, point[place])));
        return QuasiNewton.maximise(this::at, point, QuasiNewton.ROUGH);
    }

    /** The gradient runs the recursion backwards. */
    double at(double[] point, double[] gradient) {
        InMeanParameters parameters = parameters(point);
        Optional<Cholesky> square = Cholesky.of(Algebra.crossProduct(parameters.equations(), parameters.equations()));
        Optional<Matrix> inverse = Algebra.inverse(parameters.equations());
        if (square.isEmpty() || inverse.isEmpty()) {
            return Double.NEGATIVE_INFINITY;
        }
        int dates = targets.rows();
        InMeanParameters.Path path = parameters.path(regressors, targets);
        double[][] byShock = new double[size][dates];
        double[][] byDeviation = new double[size][dates];
        double[][] byWeights = new double[size][3];
        double[] byNextVariance = new double[size];
        double value = dates
                * (square.get().logDeterminant() / 2
                        - Arrays.stream(units)
                                .map(unit -> Math.log(2 * Math.PI * unit * unit) / 2)
                                .sum());
        for (int t = dates - 1; t >= 0; t--) {
            for (int k = 0; k < size; k++) {
                double shock = path.shocks()[k][t];
                double variance = path.deviations()[k][t] * path.deviations()[k][t];
                value -= (Math.log(variance) + shock * shock / variance) / 2;
                byShock[k][t] = shock * (2 * parameters.weights().get(k).arch() * byNextVariance[k] - 1 / variance);
                byWeights[k][0] += byNextVariance[k];
                byWeights[k][1] += byNextVariance[k] * shock * shock;
                byWeights[k][2] += byNextVariance[k] * variance;
                byNextVariance[k] = parameters.weights().get(k).garch() * byNextVariance[k]
                        + (shock * shock / variance - 1) / (2 * variance);
            }
            for (int j = 0; j < effects.size(); j++) {
                InMeanParameters.Effect effect = parameters.effects().get(j);
                int date = Math.max(0, t - effect.lag());
                gradient[free.length + j] -= byShock[effect.equation()][t]
                        * (path.deviations()[effect.shock()][date] - first[effect.shock()]);
                byDeviation[effect.shock()][date] -= byShock[effect.equation()][t] * effect.size();
            }
            for (int k = 0; k < size; k++) {
                byNextVariance[k] += byDeviation[k][t] / (2 * path.deviations()[k][t]);
            }
        }
        for (int k = 0; k < size; k++) {
            double level = Math.exp(point[places[k]]);
            gradient[places[k]] =
                    byWeights[k][0] * parameters.constants()[k] + (options.hasGarch(k) ? 0 : byNextVariance[k] * level);
            if (options.hasGarch(k)) {
                parameters
                        .weights()
                        .get(k)
                        .addGradient(
                                byWeights[k][1] - level * byWeights[k][0],
                                byWeights[k][2] - level * byWeights[k][0],
                                gradient,
                                places[k] + 1);
            }
        }
        Matrix byEquations = Algebra.times(Matrix.ofRows(byShock), targets);
        IntStream.range(0, free.length)
                .forEach(place -> gradient[place] = byEquations.get(equationOf(place), variableOf(place))
                        + dates * inverse.get().get(variableOf(place), equationOf(place)));
        System.arraycopy(
                Algebra.scaled(-1, Algebra.times(Matrix.ofRows(byShock), regressors))
                        .toArray(),
                0,
                gradient,
                places[size],
                size * regressors.columns());
        return value;
    }

    /** The row of a free element of B0. */
    private int equationOf(int place) {
        return free[place] / size;
    }

    private int variableOf(int place) {
        return free[place] % size;
    }
}
