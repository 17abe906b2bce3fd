package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Priors;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.simulation.DrawContext;

/**
 * The Gibbs sampler of the additive VAR (Jeliazkov 2013; Kilian and Lütkepohl 2017, equation 18.7.6). The lines and Σ
 * have a conjugate prior, whose rows join the data. Each curve's second differences are normal with a variance of its
 * own, which is inverse gamma. A sweep draws each equation's lines and curves at once given the other equations' errors,
 * then the variances, then Σ.
 *
 * <p>A state holds the coefficients [equation, regressor], the variances [equation, curve], and Σ.
 */
final class AdditiveChain implements Posterior, Posterior.Gibbs {
    /** The degrees of freedom of a curve's variance: so few that the data can overrule its scale. */
    private static final double CURVE_DEGREES = 2;

    private static final double USUAL_SMOOTHNESS = 100;

    private final SieveModel estimate;
    private final RunContext context;
    private final int size;
    private final int linear;
    private final int width;
    private final int curves;
    private final int knots;
    private final double degreesOfFreedom;

    /** The cross products of [lines, features, variables] over the prior's rows and the data. */
    private final Matrix products;

    /** For each equation, one over the prior mean of its curves' precisions. */
    private final double[] curveScales;

    AdditiveChain(SieveModel estimate, RunContext context) {
        this.estimate = estimate;
        this.context = context;
        Sample sample = estimate.sample();
        SieveVar.Options options = estimate.options();
        int lags = options.dynamics().lags();
        size = sample.variables().size();
        linear = Coefficients.count(sample, lags);
        width = estimate.coefficients().columns();
        curves = size * lags;
        knots = options.knots();
        NormalWishart prior = options.prior()
                .map(step -> Priors.conjugate(step, sample, lags, context))
                .orElse(NormalWishart.flat(linear, size, -linear));
        Matrix dummies = prior.asPrior().rows();
        Matrix rows = Stacks.above(
                Stacks.beside(
                        dummies.block(0, 0, dummies.rows(), linear),
                        Matrix.zeros(dummies.rows(), width - linear),
                        dummies.block(0, linear, dummies.rows(), size)),
                Stacks.beside(estimate.regressors(), LagRegression.rawTargets(sample)));
        products = Algebra.crossProduct(rows, rows);
        degreesOfFreedom = prior.degreesOfFreedom() + linear + sample.fittedRows();
        Matrix scale = prior.isProper()
                ? Algebra.scaled(1 / prior.degreesOfFreedom(), prior.scale())
                : estimate.structure().model().covariance();
        curveScales = IntStream.range(0, size)
                .mapToDouble(i -> scale.get(i, i) / options.smoothness().orElse(USUAL_SMOOTHNESS))
                .toArray();
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    private int varianceAt(int equation, int curve) {
        return size * width + equation * curves + curve;
    }

    private Matrix coefficients(double[] state) {
        return Matrix.of(size, width, (i, j) -> state[i * width + j]);
    }

    private Matrix covariance(double[] state) {
        return Matrix.of(size, size, (i, j) -> state[varianceAt(size, 0) + i * size + j]);
    }

    @Override
    public String name(int cell) {
        List<String> variables = estimate.sample().variables();
        List<String> names = Coefficients.names(estimate.sample(), curves / size);
        int variance = cell - varianceAt(0, 0);
        if (variance >= size * curves) {
            return "covariance of " + variables.get((variance - size * curves) / size) + " and "
                    + variables.get(variance % size);
        }
        if (variance >= 0) {
            return "roughness of " + names.get(linear - curves + variance % curves) + " in "
                    + variables.get(variance / curves);
        }
        int hinge = cell % width - linear;
        return (hinge < 0
                        ? names.get(cell % width)
                        : "knot " + (hinge % knots + 1) + " of " + names.get(linear - curves + hinge / knots))
                + " in " + variables.get(cell / width);
    }

    @Override
    public double[] start(RandomGenerator random) {
        double[] state = Arrays.copyOf(estimate.coefficients().toArray(), varianceAt(size, 0) + size * size);
        for (int cell = 0; cell < size * curves; cell++) {
            state[varianceAt(0, cell)] =
                    CURVE_DEGREES * curveScales[cell / curves] / Variates.chiSquare(CURVE_DEGREES, random);
        }
        Dense.store(Dense.rows(estimate.structure().model().covariance()), state, varianceAt(size, 0));
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            Matrix precision = Cholesky.ofResiduals(covariance(state)).inverse();
            for (int i = 0; i < size; i++) {
                drawEquation(state, i, precision, random);
                drawVariances(state, i, random);
            }
            Matrix errors = errors(state);
            Matrix squares = Algebra.crossProduct(errors, Algebra.times(products, errors));
            Dense.store(
                    Dense.rows(Variates.inverseWishart(squares, degreesOfFreedom, random)), state, varianceAt(size, 0));
        };
    }

    /** Takes a row of regressors and variables to its errors. */
    private Matrix errors(double[] state) {
        return Stacks.above(Algebra.scaled(-1, coefficients(state).transpose()), Matrix.identity(size));
    }

    private void drawEquation(double[] state, int equation, Matrix precision, RandomGenerator random) {
        Arrays.fill(state, equation * width, (equation + 1) * width, 0);
        Matrix pull = Algebra.times(products, Algebra.times(errors(state), Stacks.columns(precision, equation)));
        double own = precision.get(equation, equation);
        double[][] system = Dense.rows(
                Matrix.of(width, width + 1, (j, k) -> k == width ? pull.get(j, 0) : own * products.get(j, k)));
        for (int j = linear; j < width; j++) {
            system[j][j] += 1 / state[varianceAt(equation, (j - linear) / knots)];
        }
        System.arraycopy(Variates.normal(system, random), 0, state, equation * width, width);
    }

    private void drawVariances(double[] state, int equation, RandomGenerator random) {
        for (int curve = 0; curve < curves; curve++) {
            int first = equation * width + linear + curve * knots;
            double[] differences = Arrays.copyOfRange(state, first, first + knots);
            state[varianceAt(equation, curve)] =
                    (CURVE_DEGREES * curveScales[equation] + Subspaces.dot(differences, differences))
                            / Variates.chiSquare(CURVE_DEGREES + knots, random);
        }
    }

    /** A variance and its curve hold each other back. */
    @Override
    public int usualThinning() {
        return 5;
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return estimate.drawn(coefficients(state), covariance(state), DrawContext.of(context, random));
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext own) {
        Curves shapes = new Curves(estimate.sample(), estimate.features());
        return Findings.of(
                        "curves",
                        Summaries.medians(states, shapes::at, levels, shapes.axes())
                                .shownAs(Chart.LINES, Curves.TITLE))
                .with(
                        "smoothness",
                        Summaries.medians(
                                        states,
                                        (state, cell) -> state[varianceAt(size, 0) + cell / curves * (size + 1)]
                                                / state[varianceAt(0, cell)],
                                        levels,
                                        Arrays.copyOf(shapes.axes(), 2))
                                .shownAs(Chart.TABLE, "Smoothness of the curves"));
    }
}
