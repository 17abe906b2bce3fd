package org.svarkit.projections.linear;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.RatioSets;
import org.svarkit.numerics.statistics.WeakInstruments;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.RegressionResponses;
import org.svarkit.projections.core.Response;
import org.svarkit.projections.core.ShockSize;

/** The projections of each variable on one series, from all the dates that each horizon can use. An instrument may be missing at some. */
final class ImpulseProjections {
    private final Dataset data;
    private final String impulse;
    private final ProjectionOptions options;
    private final Origins origins;
    private final int end;
    private final Columns variables;
    private final Columns controls;
    private final Series instrument;
    private @Nullable ProjectionBias correction;

    /**
     * @param responses by variable, then by horizon
     * @param penalties of each variable's smoothing; none without it
     */
    record Fit(List<Response> responses, double[] penalties) {}

    ImpulseProjections(Dataset data, String impulse, ProjectionOptions options) {
        Names.requireDistinct(
                "before",
                Stream.concat(options.before().stream(), Stream.of(impulse)).toList());
        List<String> lagged = options.controls().orElse(options.variables());
        this.data = data;
        this.impulse = impulse;
        this.options = options;
        this.origins = Origins.of(
                data,
                Stream.of(options.variables(), lagged, options.before(), List.of(impulse))
                        .flatMap(List::stream)
                        .distinct()
                        .toList(),
                options.lags());
        this.end = origins.end();
        this.variables = Columns.of(data, options.variables());
        this.controls = Columns.CONSTANT
                .and(Columns.of(data, options.before()))
                .and(Columns.of(data, lagged).lags(1, options.lags()));
        this.instrument = data.get(options.instrument().orElse(impulse));
    }

    /** Refuses a last horizon that cannot be estimated; the earlier ones have all its dates. */
    void check() {
        Origins last = usable(origins, options.horizon());
        if (last.observations() <= controls.size() + 2) {
            throw new InputException(
                    "horizon",
                    "at horizon " + options.horizon() + " there are " + last.observations() + " observations for "
                            + (controls.size() + 1) + " coefficients. Use a shorter horizon or fewer lags.");
        }
        try {
            Projection.of(last, variables, leading(instrument.name()));
        } catch (NoSolutionException collinear) {
            throw new InputException("the controls are linearly dependent, or leave nothing of '" + instrument.name()
                    + "'. Drop a series that follows from the others.");
        }
    }

    Origins origins() {
        return origins;
    }

    Sample sample() {
        return RegressionResponses.sample(data, options.variables(), origins, options.lags());
    }

    private Origins usable(Origins from, int horizon) {
        return from.where(row -> row + horizon < end && !Double.isNaN(instrument.get(row)));
    }

    /** A series as regressor 0, and then the controls. */
    private Columns leading(String series) {
        return Columns.of(data, List.of(series)).and(controls);
    }

    /** The variables at a horizon, and last the impulse itself. */
    private Columns targetsAndImpulse(int horizon) {
        return variables.ahead(horizon, options.cumulate()).and(Columns.of(data, List.of(impulse)));
    }

    private List<Projection> atEachHorizon(IntFunction<Projection> projection) {
        return IntStream.rangeClosed(0, options.horizon()).mapToObj(projection).toList();
    }

    /** By variable, then by horizon. */
    private <T> List<T> paths(BiFunction<Integer, Integer, T> ofVariableAndHorizon) {
        return IntStream.range(0, variables.size())
                .boxed()
                .flatMap(variable -> IntStream.rangeClosed(0, options.horizon())
                        .mapToObj(h -> ofVariableAndHorizon.apply(variable, h)))
                .toList();
    }

    /** @param penalties those of the estimate, which its draws keep; none to choose them */
    Fit fit(Origins from, double... penalties) {
        if (options.smooth().isPresent()) {
            return smoothed(from, options.smooth().get(), penalties);
        }
        List<Projection> projections = atEachHorizon(h -> Projection.of(
                usable(from, h),
                variables.ahead(h, options.cumulate()),
                leading(impulse),
                options.instrument().map(this::leading)));
        return new Fit(
                IntStream.range(0, variables.size())
                        .mapToObj(variable -> IntStream.rangeClosed(0, options.horizon())
                                .mapToObj(
                                        h -> projections.get(h).response(variable, 0, options.standardErrors(), h + 1))
                                .toList())
                        .flatMap(
                                path -> (options.biasCorrection() ? correction().applied(path) : path).stream())
                        .toList(),
                new double[0]);
    }

    /** Resampled dates have lost their order, so draws keep the weights of the actual ones. */
    private synchronized ProjectionBias correction() {
        if (correction == null) {
            Matrix all = controls.at(usable(origins, 0).usedRows());
            correction = ProjectionBias.of(all.block(0, 1, all.rows(), all.columns() - 1), options.horizon());
        }
        return correction;
    }

    private Fit smoothed(Origins from, Smoothing smoothing, double[] penalties) {
        List<Projection> onControls =
                atEachHorizon(h -> Projection.of(usable(from, h), targetsAndImpulse(h), controls));
        List<Smoothing.Fit> fits = IntStream.range(0, variables.size())
                .mapToObj(variable -> (penalties.length == 0
                                ? smoothing
                                : new Smoothing(Optional.of(penalties[variable]), smoothing.degree()))
                        .fit(onControls.stream()
                                .map(net -> new Smoothing.Residuals(
                                        net.origins(),
                                        net.equation(variable).residuals(),
                                        net.equation(variables.size()).residuals()))
                                .toList()))
                .toList();
        return new Fit(
                fits.stream().flatMap(fit -> fit.responses().stream()).toList(),
                fits.stream().mapToDouble(Smoothing.Fit::penalty).toArray());
    }

    /** The last lag at which the standard errors allow scores to be correlated. */
    int serialCorrelation() {
        return options.smooth().isPresent() || options.standardErrors() == StandardErrors.HAC
                ? options.horizon() + 1
                : 0;
    }

    /** The responses to an impulse of this size. */
    List<Response> scaled(List<Response> responses, ShockSize size) {
        int steps = options.horizon() + 1;
        return size.applied(
                responses,
                size.variable().equals(impulse)
                        ? Optional.empty()
                        : Optional.of(responses.get(options.variables().indexOf(size.variable()) * steps)),
                cell -> serialCorrelation() == 0 ? 0 : cell % steps + 1);
    }

    /** For each response, the slopes on the instrument of its target and of what sets the size, whose ratio it is. */
    List<RatioSets.Ratio> ratios(ShockSize size) {
        List<Projection> reduced = atEachHorizon(this::onInstrument);
        boolean byImpulse = size.variable().equals(impulse);
        int base = byImpulse ? variables.size() : options.variables().indexOf(size.variable());
        return paths((variable, h) -> {
            RatioSets.Ratio plain = ratio(reduced.get(h), variable, reduced.get(byImpulse ? h : 0), base, h);
            double factor = size.impact();
            return new RatioSets.Ratio(
                    factor * plain.a(),
                    plain.b(),
                    factor * factor * plain.varianceA(),
                    factor * plain.covariance(),
                    plain.varianceB());
        });
    }

    private Projection onInstrument(int horizon) {
        return Projection.of(usable(origins, horizon), targetsAndImpulse(horizon), leading(instrument.name()));
    }

    private RatioSets.Ratio ratio(Projection reduced, int variable, Projection first, int firstStage, int horizon) {
        Matrix covariance = Projection.neweyWest(
                List.of(reduced.influence(variable, 0), first.influence(firstStage, 0)),
                options.standardErrors() == StandardErrors.HAC ? horizon + 1 : 0);
        return new RatioSets.Ratio(
                reduced.equation(variable).coefficients()[0],
                first.equation(firstStage).coefficients()[0],
                covariance.get(0, 0),
                covariance.get(0, 1),
                covariance.get(1, 1));
    }

    /**
     * The penalties of smoothed paths, or the strength of an instrument.
     *
     * @param ifWeak what a weak instrument means for the bands
     */
    Findings details(Fit fit, String ifWeak, RunContext context) {
        if (options.smooth().isPresent()) {
            return Findings.of(
                    "penalty",
                    LabelledArray.of(fit.penalties(), new Axis("variable", options.variables()))
                            .shownAs(Chart.TABLE, "Penalties"));
        }
        if (options.instrument().isEmpty()) {
            return Findings.EMPTY;
        }
        Projection first = onInstrument(0);
        RatioSets.Ratio onImpact = ratio(first, 0, first, variables.size(), 0);
        double strength = onImpact.b() * onImpact.b() / onImpact.varianceB();
        if (WeakInstruments.areWeak(strength)) {
            context.warn(
                    WeakInstruments.WARNING,
                    String.format(
                            Locale.ROOT,
                            "The instrument is weak for '%s': its robust F is %.1f. %s",
                            impulse,
                            strength,
                            ifWeak));
        }
        return Findings.EMPTY.with("first_stage/robust_f", strength);
    }
}
