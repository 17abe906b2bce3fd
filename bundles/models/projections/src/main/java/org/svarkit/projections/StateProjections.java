package org.svarkit.projections;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.statistics.WeakInstruments;

/** Local projections whose coefficients all depend on the state of the previous period (Ramey and Zubairy 2018). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=state-projections", Method.FORMER_PROVIDER + "=org.svarkit.nonlinear"})
public final class StateProjections implements Output<StateProjections.Options> {

    record Options(
            @Option(value = "The series whose responses are wanted.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option("The shock, or with an instrument the series that it moves.")
            Series shock,

            @Option("An instrument for that series.") Optional<Series> instrument,

            @Option(
                    "The weight of the high state, from 0 to 1, such as a recession dummy. It is lagged one period. Without it there is one state.")
            Optional<Series> state,

            @Option(
                    value = "The lags of the variables and of the shock that are controlled for.",
                    byDefault = "4",
                    min = 0,
                    max = 1000)
            int lags,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "12", min = 0, max = 1000)
            int horizon,

            @Option(
                    value =
                            "The coverage of the bands, from Newey-West errors with horizon + 1 lags. Default: that of the inference.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true)
            List<Double> levels,

            @Option(
                    value = "Whether no shock can change the state, as with seasons or a foreign policy regime.",
                    byDefault = "false",
                    onlyWith = "state")
            boolean exogenousState) {

        Options {
            Band.checkLevels(levels);
            Names.requireDistinct("variables", variables);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses to a unit shock in each of two states, by local projections, with tests that they are equal.",
                "Ramey and Zubairy (2018); Gonçalves, Herrera, Kilian and Pesavento (2024)",
                "{\"method\": \"state-projections\", \"variables\": [\"output\"], \"shock\": \"news\", \"state\": \"slack\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        context.passesOver(
                "identification",
                "Its shock is the series that it names. To project on an identified shock, use local-projections.");
        context.passesOver(
                "inference",
                "It takes only the 'levels', and its bands are from Newey-West errors. Give it an analysis of its own to keep the two apart.");
        List<String> lagged = Stream.concat(
                        options.variables().stream(), Stream.of(options.shock().name()))
                .distinct()
                .toList();
        Dataset data = context.data();
        Timeline span = data.span(Stream.concat(
                        lagged.stream(),
                        Stream.concat(options.instrument().stream(), options.state().stream())
                                .map(Series::name))
                .distinct()
                .toList());
        int initial = Math.max(options.lags(), options.state().isPresent() ? 1 : 0);
        int states = options.state().isPresent() ? 2 : 1;
        int count = 2 + lagged.size() * options.lags();
        if (span.size() - initial - options.horizon() <= states * count) {
            throw new InputException(
                    "horizon",
                    "the sample " + span + " is too short for " + states * count + " coefficients at horizon "
                            + options.horizon() + ". Use fewer lags or a shorter horizon.");
        }
        double[] high = options.state().map(series -> series.on(span).toArray()).orElse(new double[span.size()]);
        if (Arrays.stream(high).anyMatch(weight -> weight < 0 || weight > 1)) {
            throw new InputException(
                    "state",
                    "its values must lie between 0 and 1. Make a dummy or a logistic function of it in data.series.");
        }
        if (states == 2 && !options.exogenousState()) {
            context.warn(
                    "endogenous-state",
                    "If shocks can change the state, these are the responses to an infinitesimal shock only, and not to one of ordinary size."
                            + " For that use threshold-var. If they cannot, set exogenous_state.");
        }
        List<Series> controls =
                lagged.stream().map(name -> data.get(name).on(span)).toList();
        Function<Series, Matrix> design = impulse -> Matrix.of(span.size() - initial, states * count, (t, column) -> {
            int row = initial + t;
            int j = column / states;
            return (states == 1 ? 1 : column % 2 == 0 ? 1 - high[row - 1] : high[row - 1])
                    * (j == 0
                            ? impulse.get(row)
                            : j == 1
                                    ? 1
                                    : controls.get((j - 2) % controls.size()).get(row - 1 - (j - 2) / controls.size()));
        });
        Matrix regressors = design.apply(options.shock().on(span));
        Matrix instruments =
                design.apply(options.instrument().orElse(options.shock()).on(span));
        if (options.instrument().isPresent()) {
            warnIfWeak(regressors, instruments, states, context);
        }
        return projections(
                options,
                regressors,
                instruments,
                Matrix.of(
                        regressors.rows(),
                        options.variables().size(),
                        (t, i) -> controls.get(i).get(initial + t)),
                states);
    }

    /** The first {@code states} coefficients, and their covariance. */
    private record Fit(double[] slopes, Matrix covariance) {

        static Fit of(Matrix regressors, Matrix instruments, Matrix target, int states, int lags) {
            LeastSquares first = LeastSquares.of(instruments, regressors);
            Matrix fitted = first.hasFullRank() ? Algebra.times(instruments, first.coefficients()) : instruments;
            LeastSquares fit = LeastSquares.of(fitted, target);
            if (!fit.hasFullRank()) {
                throw new NoSolutionException(
                        "The regressors are collinear within a state, as when it has too few dates or the shock never occurs in it. Use fewer lags, or another state.");
            }
            Matrix residuals = Algebra.minus(target, Algebra.times(regressors, fit.coefficients()));
            Matrix weights = Algebra.times(fitted, fit.inverseGram().block(0, 0, fitted.columns(), states));
            return new Fit(
                    Arrays.copyOf(fit.coefficients().toArray(), states),
                    Algebra.scaled(
                            target.rows(),
                            LongRunCovariance.bartlett(
                                    Matrix.of(target.rows(), states, (t, j) -> weights.get(t, j) * residuals.get(t, 0)),
                                    lags)));
        }
    }

    private static void warnIfWeak(Matrix regressors, Matrix instruments, int states, RunContext context) {
        for (int state = 0; state < states; state++) {
            Fit first = Fit.of(instruments, instruments, Stacks.columns(regressors, state), states, 1);
            double strength =
                    Math.pow(first.slopes()[state], 2) / first.covariance().get(state, state);
            if (WeakInstruments.areWeak(strength)) {
                context.warn(
                        WeakInstruments.WARNING,
                        String.format(
                                Locale.ROOT,
                                "The instrument's first-stage F is %.1f%s, so bands and tests are unreliable. Use a stronger instrument, or take it as the 'shock' itself.",
                                strength,
                                states == 1 ? "" : state == 0 ? " in the low state" : " in the high state"));
            }
        }
    }

    private static Findings projections(
            Options options, Matrix regressors, Matrix instruments, Matrix targets, int states) {
        int steps = options.horizon() + 1;
        double[] values = new double[targets.columns() * states * steps];
        double[] errors = new double[values.length];
        List<TestStatistic> tests = new ArrayList<>();
        for (int i = 0; i < targets.columns(); i++) {
            for (int h = 0; h < steps; h++) {
                int rows = targets.rows() - h;
                Fit fit = Fit.of(
                        regressors.block(0, 0, rows, regressors.columns()),
                        instruments.block(0, 0, rows, regressors.columns()),
                        targets.block(h, i, rows, 1),
                        states,
                        h + 1);
                for (int state = 0; state < states; state++) {
                    values[(i * states + state) * steps + h] = fit.slopes()[state];
                    errors[(i * states + state) * steps + h] =
                            Math.sqrt(fit.covariance().get(state, state));
                }
                boolean isShock = h == 0
                        && options.variables().get(i).equals(options.shock().name());
                tests.add(
                        states == 1 || isShock
                                ? new TestStatistic(Double.NaN, 0, Double.NaN)
                                : TestStatistic.chiSquare(
                                        Math.pow(fit.slopes()[1] - fit.slopes()[0], 2)
                                                / (fit.covariance().get(0, 0)
                                                        + fit.covariance().get(1, 1)
                                                        - 2 * fit.covariance().get(0, 1)),
                                        1));
            }
        }
        Axis variables = new Axis("variable", options.variables());
        Axis state = new Axis("state", states == 1 ? List.of("all") : List.of("low", "high"));
        Axis horizons = Axis.range("horizon", 0, options.horizon());
        Findings findings = Findings.of(
                        "estimate",
                        DeltaMethod.withBands(
                                LabelledArray.of(values, variables, state, horizons)
                                        .shownAs(
                                                Chart.COMPARED_LINES,
                                                "Responses to "
                                                        + options.shock().name() + " by state"),
                                errors,
                                options.levels()))
                .with(
                        "standard_errors",
                        LabelledArray.of(errors, variables, state, horizons).shownAs(Chart.NONE, "Standard errors"));
        return states == 1
                ? findings
                : findings.with(
                        "tests",
                        TestStatistic.table("Tests that the states' responses are equal", tests, variables, horizons));
    }
}
