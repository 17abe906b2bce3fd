package org.svarkit.timevarying.commonvolatility;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleUnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.Slices;
import org.svarkit.common.chains.StudentScales;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/** A state holds h, each log λ (0 with normal errors), h's slope ρ, the variance of its steps, and ν. The VAR is drawn given those. */
final class CommonVolatilityChain implements Posterior, Posterior.Gibbs {
    private static final List<String> PARAMETERS =
            List.of("persistence of the volatility", "variance of its steps", "degrees of freedom");
    private static final double PERSISTENCE_SD = 0.2;
    /** Later dates have the covariance of normal times. */
    private static final int FUTURE_DATES = 200;

    private final Sample sample;
    private final NormalWishart prior;
    private final CommonVolatilityVar.Options options;
    private final double[][] rows;
    private final int dates;
    private final int slope;
    private final int variance;
    private final int freedom;

    CommonVolatilityChain(Sample sample, NormalWishart prior, CommonVolatilityVar.Options options) {
        this.sample = sample;
        this.prior = prior;
        this.options = options;
        rows = NormalWishart.rows(sample, options.lags());
        dates = rows.length;
        slope = 2 * dates;
        variance = slope + 1;
        freedom = slope + 2;
    }

    private double deviation(double[] state, int date) {
        return Math.exp((state[date] + state[dates + date]) / 2);
    }

    /** The prior's dummy observations keep their weight. */
    private NormalWishart posterior(double[] state) {
        double[][] weighted = new double[dates][rows[0].length];
        IntStream.range(0, dates)
                .forEach(t -> Dense.add(weighted[t], 1 / deviation(state, t), rows[t], 0, rows[t].length));
        return prior.updated(weighted, dates);
    }

    /** The data hardly tell h's level from Σ's, so both are reported around the sample's mean of h. */
    private double usualDeviation(double[] state) {
        return Math.exp(Arrays.stream(state, 0, dates).average().orElseThrow() / 2);
    }

    private LinearModel scaled(LinearModel model, double[] state, DoubleStream future) {
        double usual = usualDeviation(state);
        return Coefficients.model(
                        sample,
                        Dense.rows(Coefficients.of(model)),
                        new LinearModel.Covariance(
                                Algebra.scaled(usual * usual, model.covariance()), model.divisor(), model.regressors()))
                .with(
                        ErrorScales.class,
                        new ErrorScales(
                                IntStream.range(0, dates)
                                        .mapToObj(t -> deviation(state, t) / usual)
                                        .toList(),
                                future.mapToObj(own -> own / usual).toList()));
    }

    /** Future scales are the roots of the mean variances: after s steps, h is normal with mean ρ^s·h. */
    LinearModel estimate(double[] state) {
        return scaled(
                posterior(state).model(sample),
                state,
                IntStream.rangeClosed(1, FUTURE_DATES).mapToDouble(steps -> {
                    double kept = Math.pow(state[slope], steps);
                    return Math.exp(kept * state[dates - 1] / 2
                            + state[variance] * (1 - kept * kept) / (1 - state[slope] * state[slope]) / 4);
                }));
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        DoubleUnaryOperator step = last -> state[slope] * last + Math.sqrt(state[variance]) * random.nextGaussian();
        return scaled(
                posterior(state).draw(sample, random),
                state,
                DoubleStream.iterate(step.applyAsDouble(state[dates - 1]), step)
                        .limit(FUTURE_DATES)
                        .map(log -> Math.sqrt(Math.exp(log)
                                * (options.student() ? StudentScales.scale(state[freedom], 0, 0, random) : 1))));
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double[freedom + 1];
        state[slope] = random.nextDouble(0.5, 0.95);
        state[variance] = priorVariance() * Math.pow(4, random.nextDouble(-1, 1));
        state[freedom] = options.student() ? random.nextDouble(5, 30) : 0;
        System.arraycopy(path(state, distances(state, random)).mode(), 0, state, 0, dates);
        return state;
    }

    private double priorVariance() {
        return 4 * options.volatilityDrift() * options.volatilityDrift();
    }

    /** u_t'Σ⁻¹u_t under a draw of the VAR. */
    private double[] distances(double[] state, RandomGenerator random) {
        LinearModel drawn = posterior(state).draw(sample, random);
        Matrix white = Cholesky.ofResiduals(drawn.covariance())
                .whiten(drawn.rawResiduals().transpose());
        return IntStream.range(0, dates)
                .mapToObj(white::column)
                .mapToDouble(errors -> Subspaces.dot(errors, errors))
                .toArray();
    }

    private LogVariancePath path(double[] state, double[] distances) {
        return new LogVariancePath(distances, prior.size(), state[slope], state[variance]);
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            double[] distances = distances(state, random);
            if (options.student()) {
                double[] standard = IntStream.range(0, dates)
                        .mapToDouble(t -> distances[t] * Math.exp(-state[t]))
                        .toArray();
                state[freedom] = StudentScales.freedom(state[freedom], standard, prior.size(), random);
                for (int t = 0; t < dates; t++) {
                    double scale = StudentScales.scale(state[freedom], standard[t], prior.size(), random);
                    state[dates + t] = Math.log(scale);
                    distances[t] /= scale;
                }
            }
            System.arraycopy(path(state, distances).draw(Arrays.copyOf(state, dates), random), 0, state, 0, dates);
            drawLevel(state, random);
            state[slope] = Slices.draw(
                    value -> Math.abs(value) < 1
                            ? (Math.log1p(-value * value)
                                            - stepSquares(state, value) / state[variance]
                                            - Math.pow((value - options.persistence()) / PERSISTENCE_SD, 2))
                                    / 2
                            : Double.NEGATIVE_INFINITY,
                    state[slope],
                    PERSISTENCE_SD,
                    random);
            state[variance] = (options.volatilityWeight() * priorVariance() + stepSquares(state, state[slope]))
                    / Variates.chiSquare(options.volatilityWeight() + dates, random);
        };
    }

    /** Shifts all of h with the VAR integrated out, by Metropolis. Given Σ, which has the same scale, h's level would hardly move. */
    private void drawLevel(double[] state, RandomGenerator random) {
        double shift = 0.3 * random.nextGaussian();
        double[] moved = state.clone();
        IntStream.range(0, dates).forEach(t -> moved[t] += shift);
        double logRatio = posterior(moved).logMarginalLikelihood(posterior(state))
                - prior.size() * dates * shift / 2
                - (stepSquares(moved, state[slope]) - stepSquares(state, state[slope])) / (2 * state[variance]);
        if (-random.nextExponential() < logRatio) {
            System.arraycopy(moved, 0, state, 0, dates);
        }
    }

    /** With the first date's term. */
    private double stepSquares(double[] state, double persistence) {
        double sum = (1 - persistence * persistence) * state[0] * state[0];
        for (int t = 1; t < dates; t++) {
            sum += Math.pow(state[t] - persistence * state[t - 1], 2);
        }
        return sum;
    }

    @Override
    public int usualThinning() {
        return 5;
    }

    @Override
    public String name(int cell) {
        return cell >= slope
                ? PARAMETERS.get(cell - slope)
                : cell < dates
                        ? "log variance in " + sample.fittedDates().get(cell)
                        : "log Student scale in " + sample.fittedDates().get(cell - dates);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        return Findings.of(
                        "volatility",
                        Summaries.medians(
                                        states.stream()
                                                .map(state -> {
                                                    double usual = usualDeviation(state);
                                                    return Arrays.stream(state, 0, dates)
                                                            .map(log -> Math.exp(log / 2) / usual)
                                                            .toArray();
                                                })
                                                .toList(),
                                        (row, t) -> row[t],
                                        levels,
                                        Axis.dates(sample.fittedDates()))
                                .shownAs(Chart.LINES, "The common factor on the errors' standard deviations"))
                .with(
                        "parameters",
                        Summaries.medians(
                                        states,
                                        (state, k) -> state[slope + k],
                                        levels,
                                        new Axis("parameter", PARAMETERS.subList(0, options.student() ? 3 : 2)))
                                .shownAs(Chart.TABLE, "Parameters of the volatility"));
    }
}
