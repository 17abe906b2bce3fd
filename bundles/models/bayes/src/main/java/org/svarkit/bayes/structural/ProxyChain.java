package org.svarkit.bayes.structural;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.common.algebra.Frames;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Scales;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/** The sampler of a {@link ProxyVar}, whose shocks are e = Q'L⁻¹u for Σ = LL' and a uniform frame Q. A state holds the coefficients, Σ, Q, [c Γ] and Ω. */
final class ProxyChain implements Posterior.Gibbs {
    /** Steps for Σ and Q in a sweep, which cost little beside that for the coefficients. */
    private static final int REPEATS = 3;

    private static final int MOST_TRIES = 100;

    private final Sample sample;
    private final NormalWishart plain;
    private final ProxyVar.Options options;
    private final int size;
    private final int count;
    private final int shocks;
    private final int dates;
    private final double[] scales;
    /** R of the conjugate posterior without the instruments, over [X Y]. */
    private final Matrix factor;
    /** [X Y 1 m]'[X Y 1 m] over the dates that have all instruments. */
    private final Matrix overlap;

    private record State(Matrix coefficients, Matrix covariance, Matrix frame, ProxyMeasurement measurement) {
        double[] flat() {
            return Stream.of(coefficients, covariance, frame, measurement.coefficients(), measurement.noise())
                    .flatMapToDouble(part -> Arrays.stream(part.toArray()))
                    .toArray();
        }
    }

    ProxyChain(Sample sample, Matrix instruments, NormalWishart plain, ProxyVar.Options options) {
        this.sample = sample;
        this.plain = plain;
        this.options = options;
        size = plain.size();
        count = plain.regressors();
        shocks = instruments.columns();
        int[] known = IntStream.range(0, instruments.rows())
                .filter(t -> Arrays.stream(instruments.row(t)).allMatch(Double::isFinite))
                .toArray();
        dates = known.length;
        Matrix centred = Algebra.centred(instruments.selectRows(known));
        scales = options.instrumentScales()
                .map(given -> Scales.perVariable("instrument_scales", Either.ofSecond(given), options.instruments()))
                .orElseGet(() -> IntStream.range(0, shocks)
                        .mapToDouble(j -> Subspaces.length(centred.column(j)) / Math.sqrt(dates - 1.0))
                        .toArray());
        if (dates < size + 2 || !Arrays.stream(scales).allMatch(scale -> scale > 0) || !plain.isProper()) {
            throw new InputException(
                    "instruments",
                    "they share " + dates + " fitted dates, and must vary over at least " + (size + 2)
                            + ". Check their spans, the sample and the lags.");
        }
        factor = plain.asPrior().rows();
        Matrix rows = Stacks.beside(
                        Matrix.ofRows(NormalWishart.rows(sample, options.lags())),
                        Matrix.of(instruments.rows(), 1, (t, only) -> 1),
                        instruments)
                .selectRows(known);
        overlap = Algebra.crossProduct(rows, rows);
    }

    private State read(double[] state) {
        DoubleBuffer cells = DoubleBuffer.wrap(state);
        BiFunction<Integer, Integer, Matrix> next = (rows, columns) -> Matrix.of(rows, columns, (i, j) -> cells.get());
        return new State(
                next.apply(size, count),
                next.apply(size, size),
                next.apply(size, shocks),
                new ProxyMeasurement(next.apply(shocks, shocks + 1), next.apply(shocks, shocks)));
    }

    LinearModel model(double[] cells) {
        State state = read(cells);
        return Coefficients.model(
                        sample,
                        Dense.rows(state.coefficients()),
                        new LinearModel.Covariance(state.covariance(), sample.fittedRows(), count))
                .with(
                        OwnShocks.class,
                        new OwnShocks(
                                options.shocks().orElse(options.instruments()),
                                Algebra.times(
                                        Cholesky.ofResiduals(state.covariance()).lower(),
                                        Frames.orthonormal(state.frame())),
                                Findings.EMPTY));
    }

    @Override
    public double[] start(RandomGenerator random) {
        LinearModel drawn = plain.draw(sample, random);
        double loading = Math.max(0.1, Math.sqrt(options.leastRelevance() / (1 - options.leastRelevance())) * 1.01);
        Matrix noise = priorNoise();
        return new State(
                        Coefficients.of(drawn),
                        drawn.covariance(),
                        Frames.orthonormal(Matrix.adopt(size, shocks, Variates.normals(size * shocks, random))),
                        new ProxyMeasurement(
                                Matrix.of(
                                        shocks,
                                        shocks + 1,
                                        (i, j) -> j == i + 1 ? loading * Math.sqrt(noise.get(i, i)) : 0),
                                noise))
                .flat();
    }

    /** Ω where it is fixed, and else the mean of its prior. */
    private Matrix priorNoise() {
        return Matrix.of(
                shocks, shocks, (i, j) -> i == j ? Math.pow(options.noise().orElse(1.0) * scales[i], 2) : 0);
    }

    private static Matrix weights(Matrix covariance, Matrix frame) {
        return LeastSquares.solveUpper(Cholesky.ofResiduals(covariance).lower().transpose(), frame);
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (cells, random) -> {
            State state = read(cells);
            Matrix coefficients = drawCoefficients(state, random);
            Matrix toResiduals = Stacks.above(Algebra.scaled(-1, coefficients.transpose()), Matrix.identity(size));
            Matrix whole = Algebra.times(factor, toResiduals);
            Matrix columns = Stacks.beside(
                    Matrix.of(overlap.rows(), 1, (row, only) -> row == count + size ? 1 : 0),
                    Stacks.above(toResiduals, Matrix.zeros(1 + shocks, size)),
                    Stacks.above(Matrix.zeros(count + size + 1, shocks), Matrix.identity(shocks)));
            Matrix moments = Algebra.crossProduct(columns, Algebra.times(overlap, columns));
            Matrix scale = Algebra.crossProduct(whole, whole);
            state = new State(coefficients, state.covariance(), state.frame(), state.measurement());
            for (int repeat = 0; repeat < REPEATS; repeat++) {
                state = drawRest(drawCovarianceAtSameFit(state, scale, random), scale, moments, random);
            }
            System.arraycopy(state.flat(), 0, cells, 0, cells.length);
        };
    }

    /**
     * Given the rest, the instruments are further observations on the k equations of e. Turned to the singular directions of Ω^(−1/2)Γ, those are
     * separate regressions; the other directions keep their conjugate draw.
     */
    private Matrix drawCoefficients(State state, RandomGenerator random) {
        Matrix lower = Cholesky.ofResiduals(state.covariance()).lower();
        Matrix drawn = Matrix.ofRows(plain.coefficients(Dense.rows(lower.transpose()), random));
        Cholesky noise = Cholesky.ofResiduals(state.measurement().noise());
        Matrix loadings = noise.whiten(state.measurement().loadings());
        Subspaces.Directions directions = Subspaces.of(loadings);
        Matrix gram = Algebra.crossProduct(factor.block(0, 0, count, count), factor.block(0, 0, count, count + size));
        Matrix signal = Algebra.crossProduct(
                loadings,
                noise.whiten(Stacks.beside(
                        Algebra.scaled(-1, state.measurement().coefficients().block(0, 0, shocks, 1)),
                        Matrix.identity(shocks))));
        for (int k = 0; k < shocks; k++) {
            Matrix direction = Stacks.columns(directions.vectors(), k);
            Matrix column = Algebra.times(state.frame(), direction);
            Matrix weights = weights(state.covariance(), column);
            Matrix both = Algebra.plus(
                    gram,
                    Algebra.scaled(Math.pow(directions.values()[k], 2), overlap.block(0, 0, count, count + size)));
            Matrix right = Algebra.minus(
                    Algebra.times(both.block(0, count, count, size), weights),
                    Algebra.times(
                            overlap.block(0, count + size, count, 1 + shocks),
                            Algebra.crossProduct(signal, direction)));
            Matrix own = Matrix.adopt(
                    1,
                    count,
                    Variates.normal(Dense.rows(Stacks.beside(both.block(0, 0, count, count), right)), random));
            drawn = Algebra.plus(
                    drawn,
                    Algebra.times(
                            Algebra.times(lower, column), Algebra.minus(own, Algebra.crossProduct(weights, drawn))));
        }
        return drawn;
    }

    /**
     * Strong instruments fix their slopes Φ = ΓQ'L⁻¹ on the residuals, so Σ can barely move while Q and Γ stand still. Here those follow Σ so that
     * Φ stays. The instruments' likelihood then cancels, and only the prior of Φ accepts the proposal.
     */
    private State drawCovarianceAtSameFit(State state, Matrix scale, RandomGenerator random) {
        ProxyMeasurement before = state.measurement();
        Matrix proposed = Variates.inverseWishart(scale, plain.degreesOfFreedom() + count, random);
        Matrix onShocks = Algebra.crossProduct(
                Cholesky.ofResiduals(proposed).lower(),
                Algebra.times(
                        weights(state.covariance(), state.frame()),
                        before.loadings().transpose()));
        Matrix frame = Frames.orthonormal(onShocks);
        State moved = new State(
                state.coefficients(), proposed, frame, before.withLoadings(Algebra.crossProduct(onShocks, frame)));
        return -random.nextExponential() < logPriorOfSlopes(moved) - logPriorOfSlopes(state)
                        && isRelevant(moved.measurement())
                ? moved
                : state;
    }

    /** Given Σ and Ω, Φ has a density in proportion to |L|^k |Γ|^(k − K) times that of Γ, which is triangular here. */
    private double logPriorOfSlopes(State state) {
        Matrix loadings = state.measurement().loadings();
        double[] standardised = Cholesky.ofResiduals(state.measurement().noise())
                .whiten(loadings)
                .toArray();
        return shocks * Cholesky.ofResiduals(state.covariance()).logDeterminant() / 2
                + (shocks - size)
                        * IntStream.range(0, shocks)
                                .mapToDouble(j -> Math.log(loadings.get(j, j)))
                                .sum()
                - Subspaces.dot(standardised, standardised) / (2 * Math.pow(options.loadingSd(), 2));
    }

    private boolean isRelevant(ProxyMeasurement measurement) {
        return options.leastRelevance() == 0 || measurement.relevance() >= options.leastRelevance();
    }

    /** Σ is proposed from its posterior without the instruments, and accepted by their likelihood. */
    private State drawRest(State state, Matrix scale, Matrix moments, RandomGenerator random) {
        ProxyMeasurement before = state.measurement();
        Matrix proposed = Variates.inverseWishart(scale, plain.degreesOfFreedom() + count, random);
        Matrix covariance = -random.nextExponential()
                        < before.logLikelihood(moments, weights(proposed, state.frame()))
                                - before.logLikelihood(moments, weights(state.covariance(), state.frame()))
                ? proposed
                : state.covariance();
        Matrix inverse = weights(covariance, Matrix.identity(size));
        Matrix frame = Frames.moved(
                state.frame(), candidate -> before.logLikelihood(moments, Algebra.times(inverse, candidate)), random);
        ProxyMeasurement after = Stream.generate(() -> drawMeasurement(moments, Algebra.times(inverse, frame), random))
                .limit(MOST_TRIES)
                .filter(this::isRelevant)
                .findFirst()
                .orElse(before);
        Matrix turn = after.turn();
        return new State(state.coefficients(), covariance, Algebra.times(frame, turn), after.turned(turn));
    }

    /** The conjugate regression of m on a constant and e. Ω has k + 2 prior degrees of freedom, and the constant a loose prior. */
    private ProxyMeasurement drawMeasurement(Matrix moments, Matrix weights, RandomGenerator random) {
        int width = 1 + 2 * shocks;
        Matrix columns = Matrix.of(
                moments.rows(),
                width,
                (row, j) -> j >= 1 && j <= shocks
                        ? (row >= 1 && row <= size ? weights.get(row - 1, j - 1) : 0)
                        : row == (j == 0 ? 0 : size + j - shocks) ? 1 : 0);
        Matrix noise = priorNoise();
        Matrix posterior = Algebra.plus(
                Algebra.crossProduct(columns, Algebra.times(moments, columns)),
                Matrix.of(
                        width,
                        width,
                        (i, j) -> i != j
                                ? 0
                                : i == 0
                                        ? 0.01
                                        : i <= shocks
                                                ? Math.pow(options.loadingSd(), -2)
                                                : noise.get(i - shocks - 1, i - shocks - 1)));
        NormalWishart regression = NormalWishart.ofFactor(
                Dense.rows(Cholesky.ofResiduals(posterior).lower().transpose()), 1 + shocks, shocks + 2.0 + dates);
        Matrix drawn = options.noise().isPresent()
                ? noise
                : Variates.inverseWishart(regression.scale(), regression.degreesOfFreedom(), random);
        return new ProxyMeasurement(
                Matrix.ofRows(regression.coefficients(
                        Dense.rows(Cholesky.ofResiduals(drawn).lower().transpose()), random)),
                drawn);
    }

    @Override
    public int usualThinning() {
        return 3;
    }

    @Override
    public String name(int cell) {
        return cell < size * count
                ? Coefficients.names(sample, options.lags()).get(cell % count) + " in "
                        + sample.variables().get(cell / count)
                : cell < size * (count + size)
                        ? "the covariance"
                        : cell < size * (count + size + shocks)
                                ? "the direction of a shock"
                                : "the instruments' equation";
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        double highest = states.stream()
                .mapToDouble(state -> read(state).measurement().relevance())
                .max()
                .orElseThrow();
        if (highest < options.leastRelevance() + 0.01 && options.leastRelevance() > 0) {
            context.warn(
                    "relevance-at-floor",
                    "The data reject the least_relevance of " + options.leastRelevance()
                            + ": all draws lie at it, and the chain cannot move. Lower it.");
        }
        return Summaries.moments(model(Summaries.means(states)), states)
                .with(
                        "relevance",
                        Summaries.medians(
                                        states,
                                        (state, only) ->
                                                read(state).measurement().relevance(),
                                        levels,
                                        new Axis("of", List.of("instruments")))
                                .shownAs(
                                        Chart.TABLE, "The share of the instruments' variance that the shocks explain"));
    }
}
