package org.svarkit.bayes.hidden;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.bayes.normal.NormalCoefficients;
import org.svarkit.bayes.normal.SufficientStatistics;
import org.svarkit.common.volatility.RecursiveVolatility;
import org.svarkit.common.volatility.VolatilityPaths;
import org.svarkit.common.volatility.WeightedVar;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/** Draws the VAR given the shadow rates, and those given the VAR. A state holds the coefficients row by row, Σ or the moving volatilities, and the hidden values by date. */
final class ShadowChain implements Posterior.Gibbs {

    private final Sample sample;
    private final ShadowRateVar.Options options;
    private final int size;
    private final int count;
    private final int terms;
    private final boolean[] isRate;
    private final List<Cell> hidden = new ArrayList<>();
    /** The data with the rates no lower than the bound. */
    private final Matrix floored;

    private final Matrix means;
    private final double[][] variances;
    private final Matrix scale;
    private final Optional<RecursiveVolatility> volatility;

    private record Cell(int row, int variable) {}

    ShadowChain(Sample sample, ShadowRateVar.Options options, RunContext context) {
        this.sample = sample;
        this.options = options;
        size = sample.variables().size();
        count = Coefficients.count(sample, options.lags());
        terms = sample.terms().size();
        isRate = new boolean[size];
        options.rates().forEach(name -> isRate[sample.variables().indexOf(name)] = true);
        floored = Matrix.of(
                sample.dates().size(),
                size,
                (t, i) -> isRate[i]
                        ? Math.max(options.bound(), sample.values().get(t, i))
                        : sample.values().get(t, i));
        for (int row = sample.initialRows(); row < floored.rows(); row++) {
            for (int i = 0; i < size; i++) {
                if (isRate[i] && floored.get(row, i) <= options.bound()) {
                    hidden.add(new Cell(row, i));
                }
            }
        }
        if (hidden.size() > 0.8 * sample.fittedRows() * options.rates().size()) {
            context.warn(
                    "mostly-at-bound",
                    "The rates are at or below " + options.bound()
                            + " at over 80% of the dates, so the prior decides their path. Check their unit, or use a longer sample.");
        }
        means = options.coefficients().means(sample, options.lags(), 1, context);
        variances = options.coefficients().variances(sample, options.lags());
        scale = options.covariance().scale(size, () -> options.coefficients().scales(sample));
        volatility = options.volatility()
                .map(given -> RecursiveVolatility.of(
                        size * count,
                        sample.fittedRows(),
                        options.coefficients().scales(sample),
                        given.linkVariance(),
                        given.prior()));
        if (volatility.isPresent()) {
            Stream.of("covariance_scale", "degrees_of_freedom")
                    .forEach(option -> context.ignores(option, "with 'volatility' the covariance is not constant"));
        }
    }

    Optional<RecursiveVolatility> volatility() {
        return volatility;
    }

    int hiddenCount() {
        return hidden.size();
    }

    boolean takesObserved(int equation) {
        return options.block() && !isRate[equation];
    }

    double[] observed(int variable, double[] values) {
        return isRate[variable]
                ? Arrays.stream(values)
                        .map(value -> Math.max(options.bound(), value))
                        .toArray()
                : values;
    }

    private Matrix constantCovariance(double[] state) {
        return Matrix.adopt(size, size, Arrays.copyOfRange(state, size * count, firstHidden()));
    }

    private int firstHidden() {
        return volatility.map(RecursiveVolatility::end).orElse(size * (count + size));
    }

    /** With the covariance of a fitted date. */
    LinearModel aboveBound(double[] state, int date) {
        double[][] coefficients = Dense.rows(state, 0, size, count);
        return volatility
                .map(moving -> VolatilityPaths.model(sample, coefficients, moving.factorAt(state, date)))
                .orElseGet(() -> Coefficients.model(
                        sample,
                        coefficients,
                        new LinearModel.Covariance(constantCovariance(state), sample.fittedRows(), count)));
    }

    /** [date, variable]. */
    Matrix shadow(double[] state) {
        double[][] values = Dense.rows(floored);
        IntStream.range(0, hidden.size())
                .forEach(k -> values[hidden.get(k).row()][hidden.get(k).variable()] = state[firstHidden() + k]);
        return Matrix.ofRows(values);
    }

    Matrix residuals(double[] state) {
        LinearModel var = aboveBound(state, 0);
        Matrix ofShadow = var.on(sample.withValues(shadow(state))).rawResiduals();
        Matrix ofObserved = options.block() ? var.on(sample.withValues(floored)).rawResiduals() : ofShadow;
        return Matrix.of(ofShadow.rows(), size, (t, i) -> (takesObserved(i) ? ofObserved : ofShadow).get(t, i));
    }

    @Override
    public double[] start(RandomGenerator random) {
        double[] state = Arrays.copyOf(
                Matrix.of(size, count, (i, j) -> variances[i][j] > 0 ? means.get(i, j) : 0)
                        .toArray(),
                firstHidden() + hidden.size());
        volatility.ifPresentOrElse(
                moving -> moving.walks().forEach(walk -> walk.start(state, random)),
                () -> System.arraycopy(scale.toArray(), 0, state, size * count, size * size));
        double depth = random.nextDouble();
        IntStream.range(0, hidden.size())
                .forEach(k -> state[firstHidden() + k] = options.bound()
                        - depth
                                * Math.sqrt(scale.get(
                                        hidden.get(k).variable(), hidden.get(k).variable())));
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            drawParameters(state, random);
            drawHidden(state, random);
        };
    }

    /** The block version has both sets of regressors side by side, and each equation zeros on one. */
    private void drawParameters(double[] state, RandomGenerator random) {
        Sample completed = sample.withValues(shadow(state));
        int width = options.block() ? 2 * count : count;
        Matrix regressors = Stacks.beside(
                LagRegression.rawRegressors(completed, options.lags()),
                options.block()
                        ? LagRegression.rawRegressors(sample.withValues(floored), options.lags())
                        : Matrix.zeros(sample.fittedRows(), 0));
        Function<Matrix.Element, Matrix> widened = own -> Matrix.of(
                size, width, (i, j) -> (j >= count) == takesObserved(i) ? own.at(i, j < count ? j : j - count) : 0);
        double[][] coefficients = Dense.rows(widened.apply((i, j) -> state[i * count + j]));
        Matrix priorMeans = widened.apply(means::get);
        double[][] priorVariances = Dense.rows(widened.apply((i, j) -> variances[i][j]));
        Matrix targets = LagRegression.rawTargets(completed);
        if (volatility.isPresent()) {
            RecursiveVolatility moving = volatility.get();
            double[] flat = Matrix.ofRows(coefficients).toArray();
            WeightedVar model = new WeightedVar(regressors, targets, false, (i, j) -> i * width + j);
            moving.findPrecisions(model, state);
            model.drawSlopes(moving.links(state), Dense.rows(priorMeans), priorVariances, flat, random);
            storeCoefficients(Dense.rows(flat, 0, size, width), state);
            moving.drawLinks(model, state, random);
            IntStream.range(0, size).forEach(i -> moving.drawVolatility(i, model.shock(i), state, random));
        } else {
            new NormalCoefficients(priorMeans, priorVariances, List.of())
                    .update(
                            coefficients,
                            new SufficientStatistics(
                                    Dense.rows(Stacks.beside(regressors, targets)), width, size, sample.fittedRows()),
                            Cholesky.ofResiduals(constantCovariance(state)).inverse(),
                            random::nextGaussian);
            storeCoefficients(coefficients, state);
            drawCovariance(state, random);
        }
    }

    private void storeCoefficients(double[][] widened, double[] state) {
        IntStream.range(0, size)
                .forEach(i -> System.arraycopy(widened[i], takesObserved(i) ? count : 0, state, i * count, count));
    }

    private void drawCovariance(double[] state, RandomGenerator random) {
        Matrix residuals = residuals(state);
        Matrix covariance = Variates.inverseWishart(
                Algebra.plus(scale, Algebra.crossProduct(residuals, residuals)),
                options.covariance().degrees(size) + residuals.rows(),
                random);
        System.arraycopy(covariance.toArray(), 0, state, size * count, size * size);
    }

    /** Of each shock at a fitted date, over that at the first. */
    private double[] relativePrecisions(double[] state, int date) {
        double[] precisions = new double[size];
        Arrays.setAll(
                precisions,
                i -> volatility
                        .map(moving -> moving.walks().get(i))
                        .map(walk -> Math.exp(state[walk.at(0)] - state[walk.at(date)]))
                        .orElse(1.0));
        return precisions;
    }

    /**
     * The whitened residuals are linear in the hidden values, each of which enters p + 1 dates, so those are normal and cut off above.
     */
    private void drawHidden(double[] state, RandomGenerator random) {
        int cells = hidden.size();
        Cholesky root = Cholesky.ofResiduals(aboveBound(state, 0).covariance());
        double[][] errors = Dense.rows(root.whiten(residuals(state).transpose()).transpose());
        double[][] effects = Dense.rows(root.whiten(Matrix.of(
                        size,
                        size + count - terms,
                        (i, j) -> j < size
                                ? (i == j ? 1 : 0)
                                : takesObserved(i) ? 0 : -state[i * count + terms + j - size]))
                .transpose());
        double[][] system = new double[cells][cells + 1];
        for (int k = 0; k < cells; k++) {
            Cell cell = hidden.get(k);
            for (int lag = 0; lag <= options.lags() && cell.row() + lag < floored.rows(); lag++) {
                double[] own = relativePrecisions(state, cell.row() + lag - sample.initialRows());
                double[] effect = effects[lag * size + cell.variable()];
                Arrays.setAll(own, i -> own[i] * effect[i]);
                system[k][cells] -= Subspaces.dot(own, errors[cell.row() + lag - sample.initialRows()]);
                for (int other = k; other < cells && hidden.get(other).row() <= cell.row() + lag; other++) {
                    system[k][other] += Subspaces.dot(
                            own,
                            effects[
                                    (cell.row() + lag - hidden.get(other).row()) * size
                                            + hidden.get(other).variable()]);
                    system[other][k] = system[k][other];
                }
            }
        }
        double[] room = IntStream.range(0, cells)
                .mapToDouble(k -> options.bound() - state[firstHidden() + k])
                .toArray();
        double[] moves = BoundedNormal.moves(system, room, random);
        IntStream.range(0, cells).forEach(k -> state[firstHidden() + k] += moves[k]);
    }

    @Override
    public int usualThinning() {
        return 5;
    }

    @Override
    public String name(int cell) {
        return cell < size * count
                ? Coefficients.names(sample, options.lags()).get(cell % count) + " in "
                        + sample.variables().get(cell / count)
                : cell < firstHidden()
                        ? volatility.map(moving -> moving.name(cell, sample)).orElse("the covariance")
                        : "the shadow rate in "
                                + sample.dates()
                                        .get(hidden.get(cell - firstHidden()).row());
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        int[] rates = Names.indicesOf("rates", "variable", options.rates(), sample.variables());
        return Summaries.moments(aboveBound(Summaries.means(states), sample.fittedRows() - 1), states)
                .withAll(volatility
                        .map(moving -> VolatilityPaths.of(sample, states, moving::factorAt, levels))
                        .orElse(Findings.EMPTY))
                .with(
                        "shadow_rate",
                        Summaries.medians(
                                        states.stream()
                                                .map(state -> Stacks.columns(shadow(state), rates)
                                                        .transpose()
                                                        .toArray())
                                                .toList(),
                                        (row, k) -> row[k],
                                        levels,
                                        new Axis("variable", options.rates()),
                                        Axis.dates(sample.dates()))
                                .shownAs(Chart.LINES, "The shadow rate"));
    }
}
