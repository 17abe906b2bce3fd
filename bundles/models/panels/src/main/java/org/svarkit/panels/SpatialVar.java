package org.svarkit.panels;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.CrossTableReader;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Unit;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.uncertainty.RowPerturbation;

/**
 * y_t = ρWy_t + Σ_l (A_l y_(t-l) + D_l Wy_(t-l)) + each unit's terms + u_t, with the same slopes and covariance in all units
 * (Kilian and Lütkepohl 2017, section 16.4.3).
 */
@Component(service = Estimator.class, property = Method.NAME + "=spatial-var")
public final class SpatialVar implements Estimator<SpatialVar.Options> {
    private static final double EDGE = 0.999;

    private final CrossTableReader tables;

    @Activate
    public SpatialVar(@Reference CrossTableReader tables) {
        this.tables = tables;
    }

    public record Options(
            @Option(value = "", inline = true) UnitOptions panel,
            @Option(UnitWeights.HELP) Either<Path, Matrix> weights,

            @Option(
                    value = "ρ, the weight of the neighbours' current values. Default: estimated by ML.",
                    min = -EDGE,
                    max = EDGE)
            Optional<Double> dependence) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR in which each unit depends on its neighbours' current and past values, by Gaussian maximum likelihood.",
                "Anselin (2006); Kilian and Lütkepohl (2017), section 16.4.3",
                "{\"method\": \"spatial-var\", \"variables\": [\"employment\"], \"lags\": 1, \"weights\": \"neighbours.csv\"}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Units units = Units.of(data, options.panel(), true);
        int lags = options.panel().lags();
        return Optional.of(options.panel()
                .sample(data, units.series(), lags, units.variables().size() * (2 * lags + 2) / units.count() + 1));
    }

    @Override
    public List<Unit> stackedUnits(Dataset data, Options options) {
        return Units.of(data, options.panel(), true).list();
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Units units = Units.of(data, options.panel(), true);
        Matrix weights = UnitWeights.of(options.weights(), units.names(), List.of(), tables, context);
        Spatial refit = new Spatial(
                units, options.panel().lags(), weights, Companion.eigenvalues(weights), options.dependence());
        Sample sample = sample(data, options).orElseThrow();
        Matrix past = LagRegression.rawRegressors(sample, options.panel().lags());
        Matrix targets = LagRegression.rawTargets(sample);
        Fit fit = refit.maximise(past, targets);
        if (options.dependence().isEmpty() && Math.abs(fit.rho) > 0.99) {
            context.warn(
                    "dependence-at-limit",
                    "ρ is at the edge of its range, so the units move almost as one. Add what they have in common as an exogenous series.");
        }
        int size = units.variables().size();
        int width = size * options.panel().lags();
        Findings details =
                Findings.EMPTY.with("dependence", fit.rho).with("weights", UnitWeights.table(weights, units.names()));
        return Stacked.described(
                refit.model(sample, past, targets, fit),
                (options.dependence().isEmpty() ? details.with("dependence_standard_error", fit.error) : details)
                        .with(
                                "own_lag_coefficients",
                                Coefficients.ofLags(units.variables(), fit.slopes.block(0, 0, size, width))
                                        .shownAs(Chart.TABLE, "A unit's own lags"))
                        .with(
                                "neighbour_lag_coefficients",
                                Coefficients.ofLags(units.variables(), fit.slopes.block(0, width, size, width))
                                        .shownAs(Chart.TABLE, "Its neighbours' lags")),
                context);
    }

    /** @param slopes [A_1 … A_p D_1 … D_p] */
    private record Fit(double rho, double error, Matrix slopes) {}

    /** @param roots the eigenvalues of the weights, which give det(I − ρW) */
    private record Spatial(Units units, int lags, Matrix weights, List<Companion.Root> roots, Optional<Double> given)
            implements Refit {
        @Override
        public LinearModel fit(Sample sample) {
            return fit(sample, LagRegression.rawRegressors(sample, lags), LagRegression.rawTargets(sample));
        }

        @Override
        public Optional<OnRows> onRows() {
            return Optional.of(this::fit);
        }

        @Override
        public LinearModel fitWithErrors(Sample sample) {
            return RowPerturbation.added(fit(sample));
        }

        private LinearModel fit(Sample sample, Matrix past, Matrix targets) {
            return model(sample, past, targets, maximise(past, targets));
        }

        /** W ⊗ I. */
        private Matrix neighbours() {
            return Kronecker.product(weights, Matrix.identity(units.variables().size()));
        }

        /** Given ρ the rest is pooled least squares, whose residuals are those of y less ρ times those of Wy. */
        Fit maximise(Matrix past, Matrix targets) {
            int size = units.variables().size();
            int dates = targets.rows();
            Matrix net = net(past, targets);
            Matrix own = piled(net);
            Matrix averaging = neighbours().transpose();
            Matrix others = piled(Stacks.beside(IntStream.rangeClosed(0, lags)
                    .mapToObj(lag ->
                            Algebra.times(net.block(0, lag * targets.columns(), dates, targets.columns()), averaging))
                    .toArray(Matrix[]::new)));
            int width = size * lags;
            LeastSquares fit = Stacked.regression(
                    Stacks.beside(own.block(0, 0, own.rows(), width), others.block(0, 0, own.rows(), width)),
                    Stacks.beside(own.block(0, width, own.rows(), size), others.block(0, width, own.rows(), size)),
                    "the units and their neighbours");
            Matrix products = fit.residualCrossProduct();
            DoubleFunction<Matrix> mix =
                    rho -> Stacks.above(Matrix.identity(size), Algebra.scaled(-rho, Matrix.identity(size)));
            DoubleUnaryOperator likelihood = rho -> dates
                            * size
                            * roots.stream()
                                    .mapToDouble(
                                            root -> Math.log(Math.hypot(1 - rho * root.real(), rho * root.imaginary())))
                                    .sum()
                    + Gaussian.logLikelihood(
                            Algebra.crossProduct(mix.apply(rho), Algebra.times(products, mix.apply(rho))), own.rows());
            double rho = given.orElseGet(() -> new BrentOptimizer(1e-10, 1e-10)
                    .optimize(
                            new UnivariateObjectiveFunction(likelihood::applyAsDouble),
                            GoalType.MAXIMIZE,
                            new SearchInterval(-EDGE, EDGE),
                            new MaxEval(1000))
                    .getPoint());
            double step = 1e-4;
            double curvature = (2 * likelihood.applyAsDouble(rho)
                            - likelihood.applyAsDouble(rho - step)
                            - likelihood.applyAsDouble(rho + step))
                    / (step * step);
            return new Fit(
                    rho,
                    1 / Math.sqrt(curvature),
                    Algebra.times(fit.coefficients(), mix.apply(rho)).transpose());
        }

        /** [date, lags and then current values], with the terms taken out of each series. */
        private Matrix net(Matrix past, Matrix targets) {
            int lagged = targets.columns() * lags;
            Matrix terms = past.block(0, 0, past.rows(), past.columns() - lagged);
            Matrix both = Stacks.beside(past.block(0, terms.columns(), past.rows(), lagged), targets);
            return Algebra.minus(
                    both,
                    Algebra.times(
                            terms, Stacked.regression(terms, both, "the terms").coefficients()));
        }

        private Matrix piled(Matrix net) {
            return units.piled(net, unit -> units.lagColumns(unit, 0, lags + 1));
        }

        LinearModel model(Sample sample, Matrix past, Matrix targets, Fit fit) {
            int size = units.variables().size();
            int all = sample.variables().size();
            Matrix current = Algebra.minus(Matrix.identity(all), Algebra.scaled(fit.rho, neighbours()));
            List<double[]> equations = new ArrayList<>();
            for (int unit = 0; unit < units.count(); unit++) {
                int own = unit;
                for (int i = 0; i < size; i++) {
                    Matrix byLag = Matrix.adopt(2 * lags, size, Arrays.copyOf(fit.slopes.row(i), 2 * lags * size));
                    equations.add(Cube.of(
                                    lags,
                                    units.count(),
                                    size,
                                    (lag, other, j) -> other == own
                                            ? byLag.get(lag, j)
                                            : weights.get(own, other) * byLag.get(lags + lag, j))
                            .toArray());
                }
            }
            Matrix slopes = Stacks.rows(equations, all * lags);
            Matrix terms = past.block(0, 0, past.rows(), sample.terms().size());
            Matrix rest = Algebra.minus(
                    Algebra.times(targets, current.transpose()),
                    Algebra.times(past.block(0, terms.columns(), terms.rows(), all * lags), slopes.transpose()));
            return new Stacked(
                            current,
                            Stacks.beside(
                                    LeastSquares.of(terms, rest).coefficients().transpose(), slopes),
                            terms.columns() + 2.0 * size * lags / units.count())
                    .model(sample, past, targets, units, UnitErrors.COMMON, past.rows())
                    .with(Refit.class, this);
        }
    }
}
