package org.svarkit.bayes.normal;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.bayes.CovariancePrior;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/**
 * The Gibbs sampler for independent priors on the coefficients and on Σ (Kilian and Lütkepohl 2017, equations 5.2.19 to
 * 5.2.25). A state holds the coefficients row by row, then Σ, then whatever the coefficients' own step adds.
 */
final class IndependentChain implements Posterior, Posterior.Gibbs {
    private static final int MOST_ROUNDS = 200;
    private static final double SETTLED = 1e-10;

    private final Sample sample;
    private final int lags;
    private final SufficientStatistics data;
    private final Step step;
    private final Matrix scale;
    private final double degreesOfFreedom;
    private final int size;
    private final int count;

    /** Draws the coefficients given Σ, with any parameters of their prior. */
    interface Step {
        /** The names of those parameters. */
        List<String> extras();

        /** Moves the coefficients and the extras towards the centre of their posterior. */
        void settle(double[][] coefficients, double[] extras, SufficientStatistics data, Matrix precision);

        void draw(
                double[][] coefficients,
                double[] extras,
                SufficientStatistics data,
                Matrix precision,
                RandomGenerator random);

        /** How often the point estimate may alternate {@link #settle} and Σ. */
        default int mostRounds() {
            return MOST_ROUNDS;
        }

        default int usualThinning() {
            return 1;
        }

        /** @param extras of each state */
        default Findings summary(List<double[]> extras, List<Double> levels) {
            return Findings.EMPTY;
        }

        default Optional<Function<RandomGenerator, double[][]>> prior() {
            return Optional.empty();
        }
    }

    IndependentChain(Sample sample, int lags, Step step, NormalOptions coefficients, CovariancePrior covariance) {
        this.sample = sample;
        this.lags = lags;
        this.step = step;
        data = SufficientStatistics.of(sample, lags);
        size = data.size();
        count = data.regressors();
        scale = covariance.scale(size, () -> coefficients.scales(sample));
        degreesOfFreedom = covariance.degrees(size);
    }

    LinearModel estimate() {
        return model(settled())
                .with(Posterior.class, this)
                .withDetails(Findings.EMPTY.with(
                        "estimate", "iterated conditional means; posterior inference adds the exact ones"));
    }

    private double[] settled() {
        double[][] coefficients = new double[size][count];
        double[] extras = new double[step.extras().size()];
        Matrix covariance = Algebra.scaled(1 / Math.max(1, degreesOfFreedom - size - 1), scale);
        double last = Double.NaN;
        for (int round = 0; round < step.mostRounds(); round++) {
            Cholesky factor = Cholesky.ofResiduals(covariance);
            if (Math.abs(factor.logDeterminant() - last) < SETTLED) {
                break;
            }
            last = factor.logDeterminant();
            step.settle(coefficients, extras, data, factor.inverse());
            covariance = Algebra.scaled(1 / divisor(), Algebra.plus(scale, data.residualCrossProduct(coefficients)));
        }
        double[] state = new double[size * (count + size) + extras.length];
        pack(coefficients, covariance, extras, state);
        return state;
    }

    /** With Σ inflated or deflated by up to a factor of 4. */
    @Override
    public double[] start(RandomGenerator random) {
        double[] state = settled();
        pack(
                coefficients(state),
                Algebra.scaled(Math.pow(4, random.nextDouble(-1, 1)), covariance(state)),
                extras(state),
                state);
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            double[][] coefficients = coefficients(state);
            double[] extras = extras(state);
            step.draw(
                    coefficients,
                    extras,
                    data,
                    Cholesky.ofResiduals(covariance(state)).inverse(),
                    random);
            Matrix covariance = Variates.inverseWishart(
                    Algebra.plus(scale, data.residualCrossProduct(coefficients)),
                    degreesOfFreedom + data.observations(),
                    random);
            pack(coefficients, covariance, extras, state);
        };
    }

    @Override
    public int usualThinning() {
        return step.usualThinning();
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return model(state);
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public Optional<Function<RandomGenerator, Model>> prior() {
        return step.prior()
                .map(draws ->
                        random -> model(draws.apply(random), Variates.inverseWishart(scale, degreesOfFreedom, random)));
    }

    @Override
    public String name(int cell) {
        List<String> variables = sample.variables();
        int rest = cell - size * count;
        return rest < 0
                ? Coefficients.names(sample, lags).get(cell % count) + " in " + variables.get(cell / count)
                : rest < size * size
                        ? "covariance of " + variables.get(rest / size) + " and " + variables.get(rest % size)
                        : step.extras().get(rest - size * size);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        LinearModel mean = model(Summaries.means(states));
        return Summaries.moments(mean, states)
                .with(
                        "covariance",
                        LabelledArray.of(
                                        mean.covariance(),
                                        new Axis("equation", mean.variables()),
                                        new Axis("variable", mean.variables()))
                                .shownAs(Chart.TABLE, "Posterior mean of the covariance"))
                .withAll(step.summary(states.stream().map(this::extras).toList(), levels));
    }

    private LinearModel model(double[] state) {
        return model(coefficients(state), covariance(state));
    }

    private LinearModel model(double[][] coefficients, Matrix covariance) {
        return Coefficients.model(sample, coefficients, new LinearModel.Covariance(covariance, divisor(), count));
    }

    private double divisor() {
        return Math.max(1, degreesOfFreedom + data.observations() - size - 1);
    }

    private double[][] coefficients(double[] state) {
        return Dense.rows(state, 0, size, count);
    }

    private Matrix covariance(double[] state) {
        return Matrix.adopt(size, size, Arrays.copyOfRange(state, size * count, size * (count + size)));
    }

    private double[] extras(double[] state) {
        return Arrays.copyOfRange(state, size * (count + size), state.length);
    }

    private void pack(double[][] coefficients, Matrix covariance, double[] extras, double[] state) {
        Dense.store(coefficients, state, 0);
        System.arraycopy(covariance.toArray(), 0, state, size * count, size * size);
        System.arraycopy(extras, 0, state, size * (count + size), extras.length);
    }
}
