package org.svarkit.vecm;

import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.IntToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.common.algebra.Frames;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.Scales;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.vecm.fit.ErrorCorrectionForm;

/**
 * The collapsed Gibbs sampler of Koop, León-González and Strachan (2010) for Δy = αβ'w + Γx + u with β'β = I, on variables over their scales. Only
 * the space of β is identified, so a state holds ββ', αβ', Γ and Σ.
 */
final class VecmChain implements Posterior, Posterior.Gibbs {
    private static final int FIRST_SWEEPS = 3;

    private final Sample sample;
    private final ErrorCorrectionForm form;
    private final List<Integer> restricted;
    private final List<String> levels;
    private final int rank;
    private final VecmPrior prior;
    private final int size;
    private final int width;
    private final int others;
    private final double[] deviations;
    /** The scale of each column of w, and then of x. */
    private final double[] units;
    /** [w x Δy]'[w x Δy]. */
    private final Matrix moments;

    private record State(Matrix projector, Matrix product, Matrix gamma, Matrix covariance) {
        double[] flat() {
            return Stream.of(projector, product, gamma, covariance)
                    .flatMapToDouble(part -> Arrays.stream(part.toArray()))
                    .toArray();
        }
    }

    VecmChain(
            Sample sample,
            ErrorCorrectionForm form,
            List<Integer> restricted,
            List<String> levels,
            int rank,
            VecmPrior prior) {
        this.sample = sample;
        this.form = form;
        this.restricted = restricted;
        this.levels = levels;
        this.rank = rank;
        this.prior = prior;
        size = sample.variables().size();
        width = form.levels().columns();
        others = form.others().columns();
        deviations = Arrays.stream(prior.scales()
                        .map(given -> Scales.perVariable("prior.scales", Either.ofSecond(given), sample.variables()))
                        .orElseGet(
                                () -> Scales.variances(sample, 1, sample.dates().size())))
                .map(Math::sqrt)
                .toArray();
        units = Stream.of(
                        Arrays.stream(deviations),
                        DoubleStream.generate(() -> 1).limit(sample.terms().size()),
                        IntStream.range(1, form.lags()).boxed().flatMapToDouble(lag -> Arrays.stream(deviations)))
                .flatMapToDouble(part -> part)
                .toArray();
        Matrix regressors = LagRegression.rawRegressors(sample, form.lags());
        Matrix rows = Stacks.beside(
                Algebra.times(regressors, Stacks.beside(form.levels(), form.others())),
                Algebra.minus(LagRegression.rawTargets(sample), Algebra.times(regressors, form.base())));
        Matrix scaled = Matrix.of(
                rows.rows(),
                rows.columns(),
                (t, j) -> rows.get(t, j) / (j < units.length ? units[j] : deviations[j - units.length]));
        moments = Algebra.crossProduct(scaled, scaled);
    }

    private State read(double[] state) {
        DoubleBuffer cells = DoubleBuffer.wrap(state);
        BiFunction<Integer, Integer, Matrix> next = (rows, columns) -> Matrix.of(rows, columns, (i, j) -> cells.get());
        return new State(
                next.apply(width, width), next.apply(size, width), next.apply(size, others), next.apply(size, size));
    }

    /** Of a mean of states, this is the mean space. */
    private Matrix relations(State state) {
        return Subspaces.of(state.projector()).vectors().block(0, 0, width, rank);
    }

    LinearModel estimate(RunContext context) {
        LinearModel model = model(read(prior.pilot().means(this, context)));
        return model.with(Posterior.class, this)
                .withDetails(Findings.EMPTY
                        .with("estimate", "the means of a short chain, in its mean space of relations")
                        .with("rank", rank));
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return model(read(state));
    }

    private LinearModel model(State state) {
        Matrix standard = relations(state);
        Matrix loadings = Algebra.times(state.product(), standard);
        Matrix beta = Matrix.of(width, rank, (j, k) -> standard.get(j, k) / units[j]);
        LinearModel inLevels = form.model(
                sample,
                new Estimates(
                        Matrix.of(size, rank, (i, k) -> deviations[i] * loadings.get(i, k)),
                        beta,
                        Matrix.of(
                                size,
                                others,
                                (i, j) -> deviations[i] * state.gamma().get(i, j) / units[width + j]),
                        Matrix.of(
                                size,
                                size,
                                (i, j) -> deviations[i]
                                        * deviations[j]
                                        * state.covariance().get(i, j))),
                rank + others);
        return Granger.cointegrated(
                inLevels,
                beta.block(0, 0, size, rank),
                Matrix.of(
                        sample.terms().size(),
                        rank,
                        (term, k) -> restricted.contains(term) ? beta.get(size + restricted.indexOf(term), k) : 0));
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    /** From a random space, after a few sweeps that accept every move, since the loadings there are near 0 and would hold the chain. */
    @Override
    public double[] start(RandomGenerator random) {
        Matrix beta = Frames.orthonormal(Matrix.adopt(width, rank, Variates.normals(width * rank, random)));
        double[] state = new State(
                        Algebra.times(beta, beta.transpose()),
                        Matrix.zeros(size, width),
                        Matrix.zeros(size, others),
                        Matrix.identity(size))
                .flat();
        IntStream.range(0, FIRST_SWEEPS).forEach(sweep -> sweeper(false).accept(state, random));
        return state;
    }

    private static double logVolume(Matrix rows) {
        return Cholesky.ofResiduals(Algebra.times(rows, rows.transpose())).logDeterminant() / 2;
    }

    private static double precision(Optional<Double> deviation) {
        return deviation.map(sd -> 1 / (sd * sd)).orElse(0.0);
    }

    /** [row, column], with the precision left ⊗ right plus the prior's on each column, and the right side vec(linear). */
    private static Matrix normal(
            Matrix left, Matrix right, Matrix linear, IntToDoubleFunction prior, RandomGenerator random) {
        double[][] system = Dense.rows(Stacks.beside(Kronecker.product(left, right), Stacks.column(linear.toArray())));
        double[] diagonal = Matrix.of(left.rows(), right.rows(), (i, j) -> prior.applyAsDouble(j))
                .toArray();
        IntStream.range(0, system.length).forEach(k -> system[k][k] += diagonal[k]);
        return Matrix.adopt(left.rows(), right.rows(), Variates.normal(system, random));
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return sweeper(true);
    }

    private BiConsumer<double[], RandomGenerator> sweeper(boolean isExact) {
        return (cells, random) -> {
            State state = read(cells);
            Matrix inverse = Cholesky.ofResiduals(state.covariance()).inverse();
            Matrix beta = relations(state);
            Matrix design = Stacks.above(
                    Stacks.beside(beta, Matrix.zeros(width, others)),
                    Stacks.beside(Matrix.zeros(others, rank), Matrix.identity(others)));
            Matrix both = normal(
                    inverse,
                    Algebra.crossProduct(
                            design, Algebra.times(moments.block(0, 0, units.length, units.length), design)),
                    Algebra.times(Algebra.times(inverse, moments.block(units.length, 0, size, units.length)), design),
                    j -> precision(j < rank ? prior.loadingSd() : prior.shortRunSd()),
                    random);
            Matrix gamma = both.block(0, rank, size, others);
            Matrix directions = Frames.orthonormal(both.block(0, 0, size, rank));
            Matrix net = Algebra.minus(
                    moments.block(units.length, 0, size, width),
                    Algebra.times(gamma, moments.block(width, 0, others, width)));
            Matrix weighted = Algebra.crossProduct(directions, inverse);
            Matrix free = normal(
                    Algebra.times(weighted, directions),
                    moments.block(0, 0, width, width),
                    Algebra.times(weighted, net),
                    j -> precision(prior.loadingSd()),
                    random);
            if (isExact && width > size) {
                // With a restricted term, B has more rows than α, and its density the factor |B'B|^(−1/2), which
                // Metropolis restores.
                Matrix old =
                        Algebra.times(Algebra.crossProduct(directions, both.block(0, 0, size, rank)), beta.transpose());
                free = -random.nextExponential() < (logVolume(old) - logVolume(free)) * (width - size) ? free : old;
            }
            Matrix product = Algebra.times(directions, free);
            Matrix next = Frames.orthonormal(free.transpose());
            Matrix errors = Stacks.beside(Algebra.scaled(-1, Stacks.beside(product, gamma)), Matrix.identity(size));
            Matrix squares = Algebra.times(Algebra.times(errors, moments), errors.transpose());
            Matrix covariance = Variates.inverseWishart(
                    Matrix.of(
                            size,
                            size,
                            (i, j) -> (squares.get(i, j) + squares.get(j, i)) / 2
                                    + (i == j ? prior.covarianceWeight() : 0)),
                    prior.covarianceWeight() + sample.fittedRows(),
                    random);
            System.arraycopy(
                    new State(Algebra.times(next, next.transpose()), product, gamma, covariance).flat(),
                    0,
                    cells,
                    0,
                    cells.length);
        };
    }

    @Override
    public int usualThinning() {
        return 3;
    }

    @Override
    public String name(int cell) {
        return cell < width * width
                ? "the space of relations"
                : cell < (width + size) * width ? "an element of αβ'" : "a short-run coefficient or covariance";
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> bands, RunContext context) {
        List<double[]> products = states.stream()
                .map(this::read)
                .map(state -> Matrix.of(
                                size,
                                width,
                                (i, j) -> deviations[i] * state.product().get(i, j) / units[j])
                        .toArray())
                .toList();
        return Findings.of(
                "error_correction",
                Summaries.medians(
                                products,
                                (row, k) -> row[k],
                                bands,
                                new Axis("equation", sample.variables()),
                                new Axis("level", levels))
                        .shownAs(Chart.TABLE, "αβ': the effect of each lagged level on each change"));
    }
}
