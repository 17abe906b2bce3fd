package org.svarkit.panels;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.DoubleSupplier;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.common.chains.Slices;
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

/**
 * The Gibbs sampler of a hierarchical panel, with the terms integrated out. A state holds b and each unit's slopes, as [equation, lagged
 * variable]; then each unit's covariance; then log √λ.
 */
final class HierarchicalChain implements Posterior, Posterior.Gibbs {
    private final Sample sample;
    private final Units units;
    private final int lags;
    private final PanelHierarchy prior;
    private final int size;
    private final int width;
    private final int count;
    private final int spread;
    private final double[] scales;
    /** Ω's diagonal. */
    private final double[] variances;

    private final LeastSquares onTerms;
    /** For each unit [X Y]'[X Y], net of the terms. */
    private final List<Matrix> moments;

    HierarchicalChain(Sample sample, Units units, int lags, PanelHierarchy prior) {
        this.sample = sample;
        this.units = units;
        this.lags = lags;
        this.prior = prior;
        size = units.variables().size();
        width = size * lags;
        count = size * width;
        spread = covarianceAt(units.count());
        if (prior.spread().isEmpty()
                && (units.count() - 1) * count + prior.spreadPrior().get(0) <= 0) {
            throw new InputException(
                    "hierarchy.spread",
                    "so few units and slopes cannot tell how far they differ. Give it, or add units.");
        }
        scales = prior.scales()
                .map(given -> Scales.perVariable("hierarchy.scales", Either.ofSecond(given), units.variables()))
                .orElseGet(this::pooledScales);
        variances = Cube.of(
                        size,
                        lags,
                        size,
                        (i, lag, j) -> (i == j ? 1 : Math.pow(prior.crossVariable(), 2) * scales[i] / scales[j])
                                / Math.pow(lag + 1, 2))
                .toArray();
        Matrix rows = Matrix.ofRows(NormalWishart.rows(sample, lags));
        int terms = sample.terms().size();
        onTerms = Stacked.regression(
                rows.block(0, 0, rows.rows(), terms),
                rows.block(0, terms, rows.rows(), rows.columns() - terms),
                "the terms");
        Matrix net = onTerms.residualCrossProduct();
        moments = IntStream.range(0, units.count())
                .mapToObj(unit -> units.lagColumns(unit, 0, lags + 1))
                .map(own -> Stacks.columns(net.selectRows(own), own))
                .toList();
    }

    private double[] pooledScales() {
        Matrix each = Stacks.column(Scales.variances(sample, 1, sample.dates().size()));
        return Summaries.means(IntStream.range(0, units.count())
                .mapToObj(unit -> each.selectRows(units.of(unit)).toArray())
                .toList());
    }

    private int slopesAt(int unit) {
        return (unit + 1) * count;
    }

    private int covarianceAt(int unit) {
        return slopesAt(units.count()) + unit * size * size;
    }

    private Matrix slopes(double[] state, int unit) {
        return Matrix.adopt(size, width, Arrays.copyOfRange(state, slopesAt(unit), slopesAt(unit + 1)));
    }

    private Matrix covariance(double[] state, int unit) {
        return Matrix.adopt(size, size, Arrays.copyOfRange(state, covarianceAt(unit), covarianceAt(unit + 1)));
    }

    LinearModel estimate(RunContext context) {
        double[] means = prior.pilot().means(this, context);
        return model(means, () -> 0)
                .with(Posterior.class, this)
                .withDetails(Findings.EMPTY
                        .with("estimate", "the means of a short chain")
                        .with("units", units.count())
                        .with("mean_lag_coefficients", meanSlopes(means)));
    }

    private LabelledArray meanSlopes(double[] state) {
        return Coefficients.ofLags(units.variables(), slopes(state, -1))
                .shownAs(Chart.TABLE, "Lag coefficients of the average unit");
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return model(state, random::nextGaussian);
    }

    /** Given the slopes, the terms' coefficients are normal around least squares, with the covariance Σ ⊗ (Z'Z)⁻¹. */
    private LinearModel model(double[] state, DoubleSupplier noise) {
        int all = units.series().size();
        int terms = sample.terms().size();
        double[][] root = new double[all][all];
        for (int unit = 0; unit < units.count(); unit++) {
            Matrix own = Cholesky.ofResiduals(covariance(state, unit)).lower();
            int[] places = units.of(unit);
            IntStream.range(0, size)
                    .forEach(i -> IntStream.range(0, size).forEach(j -> root[places[i]][places[j]] = own.get(i, j)));
        }
        Matrix lower = Matrix.ofRows(root);
        Matrix slopes = units.placed(lags, unit -> slopes(state, unit).transpose());
        Matrix errors = terms == 0
                ? Matrix.zeros(0, all)
                : LeastSquares.solveUpper(
                        onTerms.factor().block(0, 0, terms, terms),
                        Matrix.of(terms, all, (k, i) -> noise.getAsDouble()));
        Matrix termCoefficients = Algebra.plus(
                Algebra.times(
                        Stacks.beside(Algebra.scaled(-1, slopes), Matrix.identity(all)),
                        onTerms.coefficients().transpose()),
                Algebra.times(lower, errors.transpose()));
        return new LinearModel(
                        sample,
                        slopes,
                        termCoefficients,
                        new LinearModel.Covariance(
                                Algebra.times(lower, lower.transpose()), sample.fittedRows() - terms, terms + width))
                .with(Units.class, units)
                .with(UnitEquations.class, new UnitEquations(units.list(), Matrix.identity(all), false))
                .with(
                        MeanModel.class,
                        MeanModel.of(
                                sample,
                                units.variables(),
                                slopes(state, -1),
                                Algebra.scaled(
                                        1.0 / units.count(),
                                        IntStream.range(0, units.count())
                                                .mapToObj(unit -> covariance(state, unit))
                                                .reduce(Algebra::plus)
                                                .orElseThrow())));
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double[spread + 1];
        IntStream.range(0, units.count())
                .forEach(unit ->
                        IntStream.range(0, size).forEach(i -> state[covarianceAt(unit) + i * size + i] = scales[i]));
        state[spread] = Math.log(prior.spread().orElseGet(() -> 0.1 * Math.pow(4, random.nextDouble(-1, 1))));
        return state;
    }

    /** b and λ are drawn given the units' slopes, and again given their standardised gaps from b. The first crawls when λ is small, and the second when it is large. */
    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            List<Likelihood> likelihoods = IntStream.range(0, units.count())
                    .mapToObj(unit -> likelihood(state, unit))
                    .toList();
            double lambda = Math.exp(2 * state[spread]);
            for (int unit = 0; unit < units.count(); unit++) {
                double[][] system = likelihoods.get(unit).system();
                for (int k = 0; k < count; k++) {
                    system[k][k] += 1 / (lambda * variances[k]);
                    system[k][count] += state[k] / (lambda * variances[k]);
                }
                System.arraycopy(Variates.normal(system, random), 0, state, slopesAt(unit), count);
            }
            drawGivenSlopes(state, random);
            drawGivenGaps(state, likelihoods, random);
            IntStream.range(0, units.count()).forEach(unit -> drawCovariance(state, unit, random));
        };
    }

    /** Of a unit's slopes: the precision Σ⁻¹ ⊗ X'X, and the right side vec(Σ⁻¹Y'X). */
    private record Likelihood(Matrix precision, Matrix right) {
        double[][] system() {
            return Dense.rows(Stacks.beside(precision, right));
        }

        Matrix score(double[] slopes) {
            return Algebra.minus(right, Algebra.times(precision, Stacks.column(slopes)));
        }
    }

    private Likelihood likelihood(double[] state, int unit) {
        Matrix inverse = Cholesky.ofResiduals(covariance(state, unit)).inverse();
        return new Likelihood(
                Kronecker.product(inverse, moments.get(unit).block(0, 0, width, width)),
                Stacks.column(Algebra.times(inverse, moments.get(unit).block(width, 0, size, width))
                        .toArray()));
    }

    private double meanPrecision() {
        return prior.meanSd().map(sd -> 1 / (sd * sd)).orElse(0.0);
    }

    private void drawGivenSlopes(double[] state, RandomGenerator random) {
        double lambda = Math.exp(2 * state[spread]);
        double precision = units.count() / lambda + meanPrecision();
        double squares = prior.spreadPrior().get(1);
        for (int k = 0; k < count; k++) {
            int cell = k;
            double[] own = IntStream.range(0, units.count())
                    .mapToDouble(unit -> state[slopesAt(unit) + cell])
                    .toArray();
            state[k] = Arrays.stream(own).sum() / lambda / precision
                    + Math.sqrt(variances[k] / precision) * random.nextGaussian();
            squares += Arrays.stream(own)
                            .map(slope -> Math.pow(slope - state[cell], 2))
                            .sum()
                    / variances[k];
        }
        if (prior.spread().isEmpty()) {
            state[spread] = Math.log(squares
                            / Variates.chiSquare(
                                    units.count() * count + prior.spreadPrior().get(0), random))
                    / 2;
        }
    }

    private void drawGivenGaps(double[] state, List<Likelihood> likelihoods, RandomGenerator random) {
        List<double[]> gaps = IntStream.range(0, units.count())
                .mapToObj(unit ->
                        Algebra.minus(slopes(state, unit), slopes(state, -1)).toArray())
                .toList();
        double[][] system = new Likelihood(
                        likelihoods.stream()
                                .map(Likelihood::precision)
                                .reduce(Algebra::plus)
                                .orElseThrow(),
                        IntStream.range(0, gaps.size())
                                .mapToObj(unit -> likelihoods.get(unit).score(gaps.get(unit)))
                                .reduce(Algebra::plus)
                                .orElseThrow())
                .system();
        IntStream.range(0, count).forEach(k -> system[k][k] += meanPrecision() / variances[k]);
        double[] mean = Variates.normal(system, random);
        double before = state[spread];
        if (prior.spread().isEmpty()) {
            double linear = IntStream.range(0, gaps.size())
                    .mapToDouble(unit -> Subspaces.dot(
                            gaps.get(unit), likelihoods.get(unit).score(mean).toArray()))
                    .sum();
            double curvature = IntStream.range(0, gaps.size())
                    .mapToDouble(unit -> Subspaces.dot(
                            gaps.get(unit),
                            Algebra.times(likelihoods.get(unit).precision(), Stacks.column(gaps.get(unit)))
                                    .toArray()))
                    .sum();
            state[spread] = Slices.draw(
                    log -> {
                        double factor = Math.exp(log - before);
                        return factor * (linear - factor * curvature / 2)
                                - prior.spreadPrior().get(0) * log
                                - prior.spreadPrior().get(1) * Math.exp(-2 * log) / 2;
                    },
                    before,
                    1,
                    random);
        }
        for (int unit = -1; unit < units.count(); unit++) {
            double[] own = mean.clone();
            if (unit >= 0) {
                Dense.add(own, Math.exp(state[spread] - before), gaps.get(unit), 0, count);
            }
            System.arraycopy(own, 0, state, slopesAt(unit), count);
        }
    }

    private void drawCovariance(double[] state, int unit, RandomGenerator random) {
        Matrix weights = Stacks.beside(Algebra.scaled(-1, slopes(state, unit)), Matrix.identity(size));
        Matrix squares = Algebra.times(Algebra.times(weights, moments.get(unit)), weights.transpose());
        Matrix drawn = Variates.inverseWishart(
                Matrix.of(
                        size,
                        size,
                        (i, j) -> (squares.get(i, j) + squares.get(j, i)) / 2
                                + (i == j ? prior.covarianceWeight() * scales[i] : 0)),
                prior.covarianceWeight() + sample.fittedRows() - sample.terms().size(),
                random);
        System.arraycopy(drawn.toArray(), 0, state, covarianceAt(unit), size * size);
    }

    @Override
    public int usualThinning() {
        return 3;
    }

    @Override
    public String name(int cell) {
        return cell == spread
                ? "the log spread"
                : cell < count
                        ? "a mean slope"
                        : cell < covarianceAt(0)
                                ? "a slope of " + units.names().get(cell / count - 1)
                                : "the covariance of " + units.names().get((cell - covarianceAt(0)) / (size * size));
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        LabelledArray layout = meanSlopes(states.get(0));
        return Findings.of(
                        "spread",
                        Summaries.medians(
                                        states,
                                        (state, only) -> Math.exp(state[spread]),
                                        levels,
                                        new Axis("of", List.of("own first lags")))
                                .shownAs(Chart.TABLE, "How far the units' slopes differ: near 0 they are pooled"))
                .with(
                        "mean_lag_coefficients",
                        Summaries.medians(
                                        states.stream()
                                                .map(state -> meanSlopes(state).toArray())
                                                .toList(),
                                        (row, k) -> row[k],
                                        levels,
                                        layout.axes().toArray(Axis[]::new))
                                .shownAs(layout.display()));
    }
}
