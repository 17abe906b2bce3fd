package org.svarkit.panels;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.LagRegression;

/**
 * A panel VAR whose units are fitted to their own spans. The model's sample is the span that all share, so a bootstrap
 * draws only that part; each unit's other dates are drawn here, from its own residuals.
 */
final class UnbalancedFit implements Refit {
    private final Layout layout;
    private final Sample sample;
    private final List<UnitRows> rows;

    /** For each unit; none if the rows do not follow one another. */
    private final List<Sample> ownSamples;

    /** For each unit, [regressor, equation]. */
    private final List<Matrix> coefficients;

    private final List<Matrix> residuals;

    /** Of one equation; pooled slopes are shared out among the units. */
    private final double regressors;

    record Layout(Units units, int lags, boolean isPooled, UnitErrors errors) {}

    UnbalancedFit(Layout layout, Sample sample, List<Sample> ownSamples) {
        this(
                layout,
                sample,
                ownSamples,
                ownSamples.stream()
                        .map(own -> UnitRows.of(own, sample, layout.lags()))
                        .toList());
    }

    private UnbalancedFit(Layout layout, Sample sample, List<Sample> ownSamples, List<UnitRows> rows) {
        this.ownSamples = ownSamples;
        this.layout = layout;
        this.sample = sample;
        this.rows = rows;
        coefficients = layout.isPooled() ? pooled(rows, sample.terms().size()) : byUnit(rows, layout.units());
        residuals = IntStream.range(0, rows.size())
                .mapToObj(unit -> rows.get(unit).residuals(coefficients.get(unit)))
                .toList();
        regressors = sample.terms().size()
                + (double) layout.units().variables().size() * layout.lags() / (layout.isPooled() ? rows.size() : 1);
    }

    private static List<Matrix> byUnit(List<UnitRows> rows, Units units) {
        return IntStream.range(0, rows.size())
                .mapToObj(unit -> Stacked.regression(
                                rows.get(unit).regressors(),
                                rows.get(unit).targets(),
                                "'" + units.names().get(unit) + "'")
                        .coefficients())
                .toList();
    }

    /** The terms are taken out of each unit's rows first, and fitted last. */
    private static List<Matrix> pooled(List<UnitRows> rows, int terms) {
        int size = rows.get(0).targets().columns();
        int lagged = rows.get(0).regressors().columns() - terms;
        List<Matrix> onTerms = new ArrayList<>();
        Matrix piled = Matrix.zeros(0, lagged + size);
        for (UnitRows own : rows) {
            Matrix given = own.regressors().block(0, 0, own.count(), terms);
            Matrix both = Stacks.beside(own.regressors().block(0, terms, own.count(), lagged), own.targets());
            Matrix fitted = Stacked.regression(given, both, "the terms").coefficients();
            onTerms.add(fitted);
            piled = Stacks.above(piled, Algebra.minus(both, Algebra.times(given, fitted)));
        }
        Matrix slopes = Stacked.regression(
                        piled.block(0, 0, piled.rows(), lagged),
                        piled.block(0, lagged, piled.rows(), size),
                        "the pooled units")
                .coefficients();
        Matrix net = Stacks.above(Algebra.scaled(-1, slopes), Matrix.identity(size));
        return onTerms.stream()
                .map(fitted -> Stacks.above(Algebra.times(fitted, net), slopes))
                .toList();
    }

    List<UnitRows> rows() {
        return rows;
    }

    Matrix residuals(int unit) {
        return residuals.get(unit);
    }

    double degreesOfFreedom(int unit) {
        return rows.get(unit).count() - regressors;
    }

    double meanObservations() {
        return rows.stream().mapToInt(UnitRows::count).average().orElseThrow();
    }

    /** @param sides how each unit's external series move with its rows */
    UnbalancedFit on(IntFunction<UnitRows> other, IntFunction<UnaryOperator<double[]>> sides) {
        return new UnbalancedFit(
                layout,
                sample,
                IntStream.range(0, ownSamples.size())
                        .mapToObj(unit -> {
                            Sample own = ownSamples.get(unit);
                            return own.replicate(
                                    own.values(),
                                    new Resample(own.initialValues(), residuals.get(unit), sides.apply(unit)));
                        })
                        .toList(),
                IntStream.range(0, rows.size()).mapToObj(other).toList());
    }

    LinearModel model() {
        Units units = layout.units();
        int size = units.series().size();
        double[][] stacked = new double[size][Coefficients.count(sample, layout.lags())];
        double[][] covariance = new double[size][size];
        for (int unit = 0; unit < rows.size(); unit++) {
            int[] places = units.of(unit);
            int[] columns = columns(unit);
            Matrix own = covariance(unit, this::degreesOfFreedom);
            for (int i = 0; i < places.length; i++) {
                for (int j = 0; j < columns.length; j++) {
                    stacked[places[i]][columns[j]] = coefficients.get(unit).get(j, i);
                }
                System.arraycopy(own.row(i), 0, covariance[places[i]], places[0], places.length);
            }
        }
        return Coefficients.model(
                        sample,
                        stacked,
                        new LinearModel.Covariance(
                                Matrix.ofRows(covariance), sample.fittedRows() - regressors, regressors))
                .with(Units.class, units)
                .with(
                        UnitEquations.class,
                        new UnitEquations(
                                units.list(ownSamples),
                                Matrix.identity(size),
                                !layout.isPooled() && layout.errors() == UnitErrors.BY_UNIT))
                .with(Refit.class, this);
    }

    /** The model with its sampling distribution. */
    LinearModel withErrors() {
        UnbalancedErrors errors = new UnbalancedErrors(this, model());
        return model().with(Perturbation.class, errors)
                .with(CoefficientCovariance.class, errors)
                .with(Reweighting.class, errors.reweighting());
    }

    Findings findings() {
        Units units = layout.units();
        double likelihood = IntStream.range(0, rows.size())
                .mapToDouble(unit -> Gaussian.logLikelihood(
                        Algebra.scaled(
                                rows.get(unit).count(),
                                covariance(unit, each -> rows.get(each).count())),
                        rows.get(unit).count()))
                .sum();
        return Findings.of(
                        "unit_observations",
                        LabelledArray.of(
                                        rows.stream()
                                                .mapToDouble(UnitRows::count)
                                                .toArray(),
                                        new Axis("unit", units.names()))
                                .shownAs(Chart.TABLE, "Observations that each unit is fitted to"))
                .with("units", units.count())
                .with("log_likelihood", likelihood);
    }

    private Matrix covariance(int unit, IntToDoubleFunction divisor) {
        int[] sources = layout.errors() == UnitErrors.COMMON
                ? IntStream.range(0, rows.size()).toArray()
                : new int[] {unit};
        return Algebra.scaled(
                1 / Arrays.stream(sources).mapToDouble(divisor).sum(),
                Arrays.stream(sources)
                        .mapToObj(source -> Algebra.crossProduct(residuals.get(source), residuals.get(source)))
                        .reduce(Algebra::plus)
                        .orElseThrow());
    }

    /** Those of a unit's regressors among the stacked model's. */
    private int[] columns(int unit) {
        int terms = sample.terms().size();
        return IntStream.concat(
                        IntStream.range(0, terms), Arrays.stream(layout.units().lagColumns(unit, terms, layout.lags())))
                .toArray();
    }

    @Override
    public LinearModel fit(Sample other) {
        return refit(other, coefficients, false).model();
    }

    @Override
    public LinearModel fitWithErrors(Sample other) {
        return refit(other, coefficients, false).withErrors();
    }

    @Override
    public Batch batch(LinearModel generator) {
        List<Matrix> generating = IntStream.range(0, rows.size())
                .mapToObj(unit -> Stacks.columns(
                                Coefficients.of(generator)
                                        .selectRows(layout.units().of(unit)),
                                columns(unit))
                        .transpose())
                .toList();
        return resamples -> resamples.stream()
                .<Supplier<LinearModel>>map(resample -> () -> refit(
                                generator.simulate(resample),
                                generating,
                                generator.facet(Volatility.class).isPresent())
                        .model())
                .toList();
    }

    @Override
    public Optional<OnRows> onRows() {
        return Optional.of((other, past, targets) -> {
            LinearModel fitted = refit(other, past, targets).model();
            return fitted.withResiduals(Algebra.minus(
                    targets, Algebra.times(past, Coefficients.of(fitted).transpose())));
        });
    }

    /** The actual data, or a part of them, come with the actual other dates. An artificial sample seeds its own. */
    private boolean isActual(Matrix targets) {
        return targets.rows() != sample.fittedRows() || targets.equals(LagRegression.rawTargets(sample));
    }

    /** Rows in any order leave the regressors of the other dates as they are. */
    private UnbalancedFit refit(Sample other, Matrix past, Matrix targets) {
        RandomGenerator random = new SplittableRandom(targets.hashCode());
        List<UnitRows> drawn = new ArrayList<>();
        for (int unit = 0; unit < rows.size(); unit++) {
            UnitRows own = rows.get(unit);
            if (!isActual(targets)) {
                own = own.withTargets(Algebra.plus(
                        Algebra.times(own.regressors(), coefficients.get(unit)),
                        pool(unit)
                                .selectRows(
                                        random.ints(own.count(), 0, own.count()).toArray())));
            }
            drawn.add(own.withCommon(
                    sample.fittedRows(),
                    Stacks.columns(past, columns(unit)),
                    Stacks.columns(targets, layout.units().of(unit))));
        }
        return new UnbalancedFit(layout, other, List.of(), drawn);
    }

    /** @param keepsVolatility whether the other dates keep their own residuals, with random signs */
    private UnbalancedFit refit(Sample other, List<Matrix> generating, boolean keepsVolatility) {
        Matrix past = LagRegression.rawRegressors(other, layout.lags());
        Matrix targets = LagRegression.rawTargets(other);
        if (targets.equals(LagRegression.rawTargets(sample))) {
            return this;
        }
        if (isActual(targets) || ownSamples.isEmpty()) {
            return refit(other, past, targets);
        }
        RandomGenerator random = new SplittableRandom(targets.hashCode());
        List<Sample> drawn = new ArrayList<>();
        for (int unit = 0; unit < rows.size(); unit++) {
            Matrix common = Algebra.minus(
                    Stacks.columns(targets, layout.units().of(unit)),
                    Algebra.times(Stacks.columns(past, columns(unit)), generating.get(unit)));
            drawn.add(LagRegression.model(
                            ownSamples.get(unit),
                            generating.get(unit),
                            new LinearModel.Covariance(
                                    covariance(unit, this::degreesOfFreedom), degreesOfFreedom(unit), regressors))
                    .simulate(extended(unit, other, common, keepsVolatility, random)));
        }
        return new UnbalancedFit(layout, other, drawn);
    }

    /** A unit's errors and external series over its whole span, around those that the bootstrap drew for the common dates. */
    private Resample extended(
            int unit, Sample replicate, Matrix common, boolean keepsVolatility, RandomGenerator random) {
        Sample own = ownSamples.get(unit);
        int count = own.fittedRows();
        int before = rows.get(unit).before();
        int[] sources = (keepsVolatility ? IntStream.range(0, count) : random.ints(count, 0, count)).toArray();
        double[] signs = IntStream.range(0, count)
                .mapToDouble(t -> keepsVolatility && random.nextBoolean() ? -1 : 1)
                .toArray();
        Matrix pool = pool(unit);
        return new Resample(
                own.initialValues(),
                Matrix.of(
                        count,
                        common.columns(),
                        (t, i) -> t >= before && t < before + common.rows()
                                ? common.get(t - before, i)
                                : signs[t] * pool.get(sources[t], i)),
                side -> {
                    double[] drawn = IntStream.range(0, count)
                            .mapToDouble(t -> signs[t] * side[sources[t]])
                            .toArray();
                    System.arraycopy(
                            replicate.beside(new Series("side", own.fittedDates(), side)),
                            0,
                            drawn,
                            before,
                            common.rows());
                    return drawn;
                });
    }

    private Matrix pool(int unit) {
        return Algebra.scaled(
                Math.sqrt(rows.get(unit).count() / degreesOfFreedom(unit)), Algebra.centred(residuals.get(unit)));
    }
}
