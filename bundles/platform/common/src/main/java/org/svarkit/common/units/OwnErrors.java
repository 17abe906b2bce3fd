package org.svarkit.common.units;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.model.Unit;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;

/** A stacked model by its units' own equations, G0·y_t = G·x_t + e_t. */
public final class OwnErrors {
    private static final double ROUNDING = 1e-10;

    private final LinearModel whole;
    private final UnitEquations equations;
    private final Matrix inverse;
    private final Matrix covariance;
    private final Matrix coefficients;
    private final Matrix residuals;

    private OwnErrors(LinearModel whole, UnitEquations equations) {
        this.whole = whole;
        this.equations = equations;
        Matrix current = equations.current();
        boolean isPlain = current.equals(Matrix.identity(whole.size()));
        UnaryOperator<Matrix> own = reduced -> isPlain ? reduced : Algebra.times(current, reduced);
        inverse = isPlain ? current : Algebra.inverse(current).orElseThrow();
        covariance = own.apply(own.apply(whole.covariance()).transpose());
        coefficients = own.apply(Coefficients.of(whole));
        residuals = own.apply(whole.rawResiduals().transpose()).transpose();
    }

    /** Empty unless the model has {@link UnitEquations}. */
    public static Optional<OwnErrors> of(LinearModel model) {
        return model.facet(UnitEquations.class).map(equations -> new OwnErrors(model, equations));
    }

    /** For an output that identifies shocks among all series of the model at once. */
    public static void warnIfMixed(LinearModel model, RunContext context) {
        if (model.facet(UnitEquations.class)
                .filter(equations -> equations.units().size() > 1)
                .isPresent()) {
            context.warn(
                    "units-mixed",
                    "It takes the stacked model for one VAR, so a shock moves the own errors of several units. For one unit's shocks, run it on a 'var' of that unit's series.");
        }
    }

    public UnitEquations equations() {
        return equations;
    }

    /** Σ_e. */
    public Matrix covariance() {
        return covariance;
    }

    /** G, in the layout of {@link Coefficients#of}. */
    public Matrix coefficients() {
        return coefficients;
    }

    /** [fitted date, series]. */
    public Matrix residuals() {
        return residuals;
    }

    /** G0⁻¹, which takes own errors to the reduced form. */
    public Matrix inverse() {
        return inverse;
    }

    /** Where a unit's series stand in the model. */
    public int[] places(Unit unit) {
        return Names.indicesOf("", "variable", unit.series(), whole.variables());
    }

    /** The columns of {@link #coefficients} that hold the terms and a unit's own lags. */
    public int[] columns(Unit unit) {
        int terms = whole.sample().terms().size();
        int[] places = places(unit);
        return IntStream.concat(
                        IntStream.range(0, terms),
                        IntStream.range(0, whole.lags())
                                .flatMap(lag -> Arrays.stream(places).map(place -> terms + lag * whole.size() + place)))
                .toArray();
    }

    /** The impact on all series, from that on a unit's own errors. */
    public Matrix spread(Unit unit, Matrix impact) {
        return Algebra.times(Stacks.columns(inverse, places(unit)), impact);
    }

    /** A unit as a model in its {@link Unit#variables}, whose residuals are its own errors and whose responses are the whole model's. */
    public LinearModel view(Unit unit) {
        LinearModel own = alone(unit);
        Refit refit = sample -> LagRegression.of(sample, own.lags()).model(own.divisor());
        return equations.areSeparate()
                ? withOwnErrors(own, unit)
                        .with(Refit.class, refit)
                        .deriving(
                                CoefficientCovariance.class,
                                fitted -> new KroneckerCovariance(
                                        LagRegression.of(fitted.sample(), fitted.lags())
                                                .fit(),
                                        fitted.covariance()))
                : (ownSample(unit).isPresent() ? own : withOthers(own, unit))
                        .with(Refit.class, refit)
                        .with(Loadings.class, loadings(unit));
    }

    /** As {@link #view}, for methods that need only the covariance and the responses, which are those of all series. */
    public LinearModel observing(Unit unit) {
        LinearModel own = withOwnErrors(alone(unit), unit);
        Loadings loadings = loadings(unit);
        return own.on(own.sample().observing(loadings.series()))
                .withResiduals(own.rawResiduals())
                .with(Loadings.class, loadings);
    }

    /**
     * For an output that identifies a shock itself: turns a model into that of the one unit, of several series, that holds
     * all those named, as {@link #observing} does. If there is no such unit, models stay as they are.
     */
    public static UnaryOperator<LinearModel> withinUnitOf(Collection<String> series, LinearModel estimate) {
        Optional<Unit> holder = estimate.facet(UnitEquations.class).stream()
                .flatMap(equations -> equations.units().stream())
                .filter(unit -> !series.isEmpty()
                        && unit.series().size() > 1
                        && unit.series().containsAll(series))
                .map(Unit::inFull)
                .findFirst();
        return model ->
                holder.map(unit -> of(model).orElseThrow().observing(unit)).orElse(model);
    }

    /** The unit's terms and own lags. Its residuals hold all that other units add. */
    private LinearModel alone(Unit unit) {
        Sample sample = ownSample(unit).orElseGet(whole::sample);
        int[] places = places(unit);
        Matrix values =
                Stacks.columns(sample.values(), Names.indicesOf("", "variable", unit.series(), sample.variables()));
        double divisor = whole.divisor() + sample.fittedRows() - whole.sample().fittedRows();
        return LagRegression.model(
                new Sample(unit.variables(), sample.dates(), values, sample.initialRows(), sample.terms())
                        .estimatedFrom(sample, values),
                Stacks.columns(coefficients.selectRows(places), columns(unit)).transpose(),
                new LinearModel.Covariance(
                        Stacks.columns(covariance.selectRows(places), places), divisor, whole.regressors()));
    }

    /** That of this model, which in a bootstrap is not the estimate's. */
    private Optional<Sample> ownSample(Unit unit) {
        return equations.units().stream()
                .filter(known -> known.name().equals(unit.name()))
                .findFirst()
                .flatMap(Unit::ownSample);
    }

    private LinearModel withOwnErrors(LinearModel own, Unit unit) {
        return ownSample(unit).isPresent() ? own : own.withResiduals(Stacks.columns(residuals, places(unit)));
    }

    /** Adds what other units contribute to the equations as exogenous terms, for schemes that estimate the lags again. */
    private LinearModel withOthers(LinearModel own, Unit unit) {
        Sample sample = own.sample();
        Matrix foreign = Algebra.minus(own.rawResiduals(), Stacks.columns(residuals, places(unit)));
        Matrix known = LagRegression.rawRegressors(sample, own.lags());
        List<Term> terms = new ArrayList<>(sample.terms());
        Matrix added = Matrix.zeros(foreign.rows(), 0);
        for (int i = 0; i < own.size(); i++) {
            double[] part = foreign.column(i);
            Matrix wider = Stacks.beside(added, Stacks.column(part));
            if (Subspaces.length(part)
                            > ROUNDING * Subspaces.length(sample.values().column(i))
                    && LeastSquares.of(Stacks.beside(known, wider), foreign).hasFullRank()) {
                added = wider;
                terms.add(Term.deterministic(
                        "other units in " + unit.variables().get(i),
                        row -> row < sample.dates().size() && row >= sample.initialRows()
                                ? part[row - sample.initialRows()]
                                : Double.NaN));
            }
        }
        return new LinearModel(
                        new Sample(sample.variables(), sample.dates(), sample.values(), sample.initialRows(), terms)
                                .estimatedFrom(sample, sample.values()),
                        own.slopes(),
                        added.columns() == 0
                                ? own.termCoefficients()
                                : Stacks.beside(
                                        own.termCoefficients(),
                                        LeastSquares.of(added, foreign)
                                                .coefficients()
                                                .transpose()),
                        new LinearModel.Covariance(own.covariance(), own.divisor(), own.regressors()))
                .withResiduals(Stacks.columns(residuals, places(unit)));
    }

    /** All series respond to the unit's errors through the whole model. The unit's own bear their plain names. */
    private Loadings loadings(Unit unit) {
        List<String> names = whole.variables().stream()
                .map(series -> unit.series().contains(series)
                        ? unit.variables().get(unit.series().indexOf(series))
                        : series)
                .toList();
        return new Loadings(
                names,
                Matrix.identity(names.size()),
                Collections.nCopies(names.size(), 0),
                Matrix.zeros(names.size(), 0),
                Optional.of(new Loadings.States(whole.slopes(), Stacks.columns(inverse, places(unit)))));
    }
}
