package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Scales;
import org.svarkit.numerics.sampling.Variates;

/**
 * The Gibbs sampler of the one-step FAVAR (Bernanke, Boivin and Eliasz 2005, appendix). A sweep draws the VAR and each series'
 * equation given the factors, the whole path of the factors given those, and then a {@link FactorRotation}. A state holds the
 * factors [date, factor], the loadings, the log idiosyncratic variances, the VAR's coefficients and its covariance.
 */
final class FactorChain implements Posterior.Gibbs {
    /** The prior variance of a factor at each date that supplies only lags. */
    static final double INITIAL_VARIANCE = 4;

    /** That of a term's coefficient, as a multiple of its equation's error variance. */
    static final double TERM_VARIANCE = 100;

    private static final double START_NOISE = 0.2;

    private final Sample start;
    private final int lags;
    private final PanelObservations panel;
    private final Normalisation pattern;
    private final FactorPrior prior;
    private final NormalWishart varPrior;
    private final FactorRotation rotation;
    private final int factors;
    private final int size;
    private final int series;
    private final int loadingsAt;
    private final int variancesAt;
    private final int coefficientsAt;
    private final int covarianceAt;

    /**
     * Which loadings are free.
     *
     * @param names of the panel's series
     * @param anchors for each factor, the series that is that factor plus noise
     * @param free for each series, on how many of the first variables it loads freely; 0 for an anchor
     */
    record Normalisation(List<String> names, int[] anchors, int[] free) {}

    /**
     * @param start the variables, with a guess at the factors
     * @param scales the variables' error variances, which the VAR's prior is stated in
     */
    FactorChain(
            Sample start,
            int lags,
            PanelObservations panel,
            Normalisation pattern,
            FactorPrior prior,
            double[] scales) {
        this.start = start;
        this.lags = lags;
        this.panel = panel;
        this.pattern = pattern;
        this.prior = prior;
        factors = pattern.anchors().length;
        size = start.variables().size();
        series = pattern.free().length;
        int terms = start.terms().size();
        int regressors = terms + size * lags;
        loadingsAt = start.dates().size() * factors;
        variancesAt = loadingsAt + series * size;
        coefficientsAt = variancesAt + series;
        covarianceAt = coefficientsAt + size * regressors;
        double[] precisions = IntStream.range(0, regressors + size)
                .mapToDouble(j -> j < terms
                        ? Scales.ofTerm(start, j) / TERM_VARIANCE
                        : scales[(j - terms) % size]
                                * (j < regressors ? lagPrecision((j - terms) / size + 1, prior) : 1))
                .toArray();
        varPrior = NormalWishart.ofFactor(
                Dense.rows(Matrix.of(
                        precisions.length, precisions.length, (i, j) -> i == j ? Math.sqrt(precisions[i]) : 0)),
                regressors,
                size + 2.0);
        rotation = new FactorRotation(panel, pattern, prior, scales, varPrior.degreesOfFreedom());
    }

    static double lagPrecision(int lag, FactorPrior prior) {
        return lag / (prior.tightness() * prior.tightness());
    }

    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double[covarianceAt + size * size];
        for (int cell = 0; cell < loadingsAt; cell++) {
            state[cell] = start.values().get(cell / factors, cell % factors) + START_NOISE * random.nextGaussian();
        }
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        FactorPath path = new FactorPath(panel, factors, lags);
        return (state, random) -> {
            Sample sample = sample(state);
            FactorState drawn = equations(varPrior.updated(sample, lags).draw(sample, random), random);
            path.draw(drawn, state, random);
            write(
                    rotation.draw(
                            new FactorState(drawn.var().on(sample(state)), drawn.loadings(), drawn.variances()),
                            random),
                    state);
        };
    }

    /** Each series is a regression on the variables, with a normal and inverse gamma prior. */
    private FactorState equations(LinearModel var, RandomGenerator random) {
        Matrix values = var.sample().values();
        double[][] columns = Dense.rows(values.transpose());
        Matrix products = Algebra.crossProduct(values, values);
        double[][] loadings = new double[series][size];
        double[] variances = new double[series];
        IntStream.range(0, factors).forEach(k -> loadings[pattern.anchors()[k]][k] = 1);
        for (int i = 0; i < series; i++) {
            int free = pattern.free()[i];
            double[][] system = panel.normalEquations(i, columns, products);
            double squares = panel.squares()[i];
            for (int k = 0; k < factors; k++) {
                squares += loadings[i][k] * (system[k][k] - 2 * system[k][size]);
            }
            double[][] own = new double[free][];
            for (int k = 0; k < free; k++) {
                own[k] = Arrays.copyOf(system[k], free + 1);
                own[k][free] = system[k][size];
                own[k][k] += 1 / prior.loadingVariance();
            }
            if (free > 0) {
                Dense.factor(own);
            }
            for (int k = 0; k < free; k++) {
                squares -= own[k][free] * own[k][free];
            }
            variances[i] = (prior.idiosyncraticScale() + Math.max(0, squares))
                    / Variates.chiSquare(prior.idiosyncraticDegreesOfFreedom() + panel.count(i), random);
            double[] drawn = new double[free];
            for (int k = 0; k < free; k++) {
                drawn[k] = own[k][free] + Math.sqrt(variances[i]) * random.nextGaussian();
            }
            Dense.solve(own, drawn);
            System.arraycopy(drawn, 0, loadings[i], 0, free);
        }
        return new FactorState(var, loadings, variances);
    }

    private Sample sample(double[] state) {
        Matrix given = start.values();
        return start.withValues(
                Matrix.of(given.rows(), size, (t, j) -> j < factors ? state[t * factors + j] : given.get(t, j)));
    }

    FactorState read(double[] state) {
        int regressors = varPrior.regressors();
        return new FactorState(
                Coefficients.model(
                        sample(state),
                        Dense.rows(state, coefficientsAt, size, regressors),
                        new LinearModel.Covariance(
                                Matrix.ofRows(Dense.rows(state, covarianceAt, size, size)),
                                start.fittedRows() + 1.0,
                                regressors)),
                Dense.rows(state, loadingsAt, series, size),
                Arrays.stream(state, variancesAt, coefficientsAt).map(Math::exp).toArray());
    }

    private void write(FactorState drawn, double[] state) {
        Matrix values = drawn.var().sample().values();
        System.arraycopy(values.block(0, 0, values.rows(), factors).toArray(), 0, state, 0, loadingsAt);
        Dense.store(drawn.loadings(), state, loadingsAt);
        IntStream.range(0, series).forEach(i -> state[variancesAt + i] = Math.log(drawn.variances()[i]));
        Dense.store(Dense.rows(Coefficients.of(drawn.var())), state, coefficientsAt);
        Dense.store(Dense.rows(drawn.var().covariance()), state, covarianceAt);
    }

    @Override
    public int usualThinning() {
        return 2;
    }

    @Override
    public String name(int cell) {
        if (cell < loadingsAt) {
            return "factor " + (cell % factors + 1) + " in " + start.dates().get(cell / factors);
        }
        if (cell < variancesAt) {
            return "loading " + ((cell - loadingsAt) % size + 1) + " of "
                    + pattern.names().get((cell - loadingsAt) / size);
        }
        if (cell < coefficientsAt) {
            return "the log idiosyncratic variance of " + pattern.names().get(cell - variancesAt);
        }
        List<String> variables = start.variables();
        if (cell < covarianceAt) {
            List<String> regressors = Coefficients.names(start, lags);
            return regressors.get((cell - coefficientsAt) % regressors.size()) + " in "
                    + variables.get((cell - coefficientsAt) / regressors.size());
        }
        return "covariance of " + variables.get((cell - covarianceAt) / size) + " and "
                + variables.get((cell - covarianceAt) % size);
    }
}
