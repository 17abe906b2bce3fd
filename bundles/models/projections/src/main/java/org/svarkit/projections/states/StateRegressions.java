package org.svarkit.projections.states;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.statistics.WeakInstruments;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.RegressionResponses;
import org.svarkit.projections.core.Response;
import org.svarkit.projections.core.ShockSize;

/** Local projections whose coefficients all depend on the state of the previous period (Ramey and Zubairy 2018). */
final class StateRegressions {
    private final Dataset data;
    private final StateOptions options;
    private final int initial;
    private final Origins origins;
    private final int end;
    private final Columns controls;

    /** The weight of each state at an origin. */
    private final List<IntToDoubleFunction> weights;

    StateRegressions(Dataset data, StateOptions options) {
        List<String> lagged = Stream.concat(
                        options.variables().stream(), Stream.of(options.shock().name()))
                .distinct()
                .toList();
        List<String> all = Stream.concat(
                        lagged.stream(),
                        Stream.concat(options.instrument().stream(), options.state().stream())
                                .map(Series::name))
                .distinct()
                .toList();
        Timeline span = data.span(all);
        Optional<Series> high = options.state().map(state -> data.get(state.name()));
        this.data = data;
        this.options = options;
        this.initial = Math.max(options.lags(), high.isPresent() ? 1 : 0);
        this.origins = Origins.of(data, all, initial);
        this.end = origins.end();
        this.controls = Columns.CONSTANT.and(Columns.of(data, lagged).lags(1, options.lags()));
        this.weights = high.<List<IntToDoubleFunction>>map(
                        state -> List.of(row -> 1 - state.get(row - 1), row -> state.get(row - 1)))
                .orElse(List.of(row -> 1));
        int count = weights.size() * (1 + controls.size());
        if (origins.observations() - options.horizon() <= count) {
            throw new InputException(
                    "horizon",
                    "the sample " + span + " is too short for " + count + " coefficients at horizon "
                            + options.horizon() + ". Use fewer lags or a shorter horizon.");
        }
        if (high.stream()
                .flatMapToDouble(state -> Arrays.stream(state.on(span).toArray()))
                .anyMatch(weight -> weight < 0 || weight > 1)) {
            throw new InputException(
                    "state",
                    "its values must lie between 0 and 1. Make a dummy or a logistic function of it in data.series.");
        }
    }

    Origins origins() {
        return origins;
    }

    Sample sample() {
        return RegressionResponses.sample(data, options.variables(), origins, initial);
    }

    Axis states() {
        return new Axis("state", weights.size() == 1 ? List.of("all") : List.of("low", "high"));
    }

    private Columns inEachState(Columns columns) {
        return weights.stream().map(columns::times).reduce(Columns.NONE, Columns::and);
    }

    private Columns inEachState(Series series) {
        return inEachState(Columns.of(data, List.of(series.name())));
    }

    /** The series in each state, so that regressor s has the response in state s, and then the controls. */
    private Columns leading(Series series) {
        return inEachState(series).and(inEachState(controls));
    }

    private static Projection project(
            Origins from, Columns targets, Columns regressors, Optional<Columns> instruments) {
        try {
            return Projection.of(from, targets, regressors, instruments);
        } catch (NoSolutionException collinear) {
            throw new NoSolutionException(
                    "The regressors are collinear within a state, as when it has too few dates or the shock never occurs in it. Use fewer lags, or another state.");
        }
    }

    /** One for each horizon. */
    List<Projection> fit(Origins from) {
        Columns variables = Columns.of(data, options.variables());
        Columns regressors = leading(options.shock());
        Optional<Columns> instruments = options.instrument().map(this::leading);
        return IntStream.rangeClosed(0, options.horizon())
                .mapToObj(h -> project(from.where(row -> row + h < end), variables.ahead(h), regressors, instruments))
                .toList();
    }

    /** By variable, state and horizon. */
    List<Response> responses(List<Projection> projections) {
        List<Response> responses = new ArrayList<>();
        for (int variable = 0; variable < options.variables().size(); variable++) {
            for (int state = 0; state < weights.size(); state++) {
                for (int h = 0; h < projections.size(); h++) {
                    responses.add(projections.get(h).response(variable, state, StandardErrors.HAC, h + 1));
                }
            }
        }
        return responses;
    }

    String shock() {
        return options.shock().name();
    }

    /** The responses to a shock that has this size in each state. */
    List<Response> scaled(List<Response> responses, ShockSize size) {
        int steps = options.horizon() + 1;
        int base = options.variables().indexOf(size.variable());
        List<List<Response>> byState = IntStream.range(0, weights.size())
                .mapToObj(state -> size.applied(
                        responses,
                        size.variable().equals(shock())
                                ? Optional.empty()
                                : Optional.of(responses.get((base * weights.size() + state) * steps)),
                        cell -> cell % steps + 1))
                .toList();
        return IntStream.range(0, responses.size())
                .mapToObj(cell -> byState.get(cell / steps % weights.size()).get(cell))
                .toList();
    }

    /**
     * Wald tests that the two states' responses are equal.
     *
     * @param fixed the series whose impact is the same in both by construction
     */
    Findings tests(List<Response> responses, String fixed) {
        int steps = options.horizon() + 1;
        if (weights.size() == 1) {
            return Findings.EMPTY;
        }
        List<TestStatistic> tests = new ArrayList<>();
        for (int variable = 0; variable < options.variables().size(); variable++) {
            for (int h = 0; h < steps; h++) {
                Response low = responses.get(2 * variable * steps + h);
                Response high = responses.get((2 * variable + 1) * steps + h);
                Matrix covariance = Projection.neweyWest(
                        List.of(low.influence().get(), high.influence().get()), h + 1);
                boolean isShock = h == 0 && options.variables().get(variable).equals(fixed);
                tests.add(
                        isShock
                                ? new TestStatistic(Double.NaN, 0, Double.NaN)
                                : TestStatistic.chiSquare(
                                        Math.pow(high.value() - low.value(), 2)
                                                / (covariance.get(0, 0)
                                                        + covariance.get(1, 1)
                                                        - 2 * covariance.get(0, 1)),
                                        1));
            }
        }
        return Findings.of(
                "tests",
                TestStatistic.table(
                        "Tests that the states' responses are equal",
                        tests,
                        new Axis("variable", options.variables()),
                        Axis.range("horizon", 0, options.horizon())));
    }

    /** Of a state that shocks may change, and of a weak instrument. */
    void warn(RunContext context) {
        if (weights.size() == 2 && !options.exogenousState()) {
            context.warn(
                    "endogenous-state",
                    "If shocks can change the state, these are the responses to an infinitesimal shock only, and not to one of ordinary size."
                            + " For that use threshold-var. If they cannot, set exogenous_state.");
        }
        if (options.instrument().isEmpty()) {
            return;
        }
        Projection firstStage = project(
                origins,
                inEachState(options.shock()),
                leading(options.instrument().get()),
                Optional.empty());
        for (int state = 0; state < weights.size(); state++) {
            Response slope = firstStage.response(state, state, StandardErrors.HAC, 1);
            double strength = Math.pow(slope.value() / slope.standardError().getAsDouble(), 2);
            if (WeakInstruments.areWeak(strength)) {
                context.warn(
                        WeakInstruments.WARNING,
                        String.format(
                                Locale.ROOT,
                                "The instrument's first-stage F is %.1f%s, so bands and tests are unreliable. Use a stronger instrument, or take it as the 'shock' itself.",
                                strength,
                                weights.size() == 1 ? "" : " in the " + states().label(state) + " state"));
            }
        }
    }
}
