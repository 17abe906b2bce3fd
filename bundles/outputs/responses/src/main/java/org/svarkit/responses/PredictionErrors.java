package org.svarkit.responses;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.simulation.Histories;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.MonteCarlo;
import org.svarkit.numerics.simulation.ObservedShocks;

/** The conditional prediction error decomposition (Kilian and Lütkepohl 2017, section 18.9.7). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=prediction-error-decomposition", Method.FORMER_PROVIDER + "=org.svarkit.nonlinear"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PredictionErrors implements Output<PredictionErrors.Options> {

    record Options(
            @Option("The first date of the episode; what came before is known.")
            Period from,

            @Option(value = "The periods after it.", byDefault = "8", min = 0, max = 10_000)
            int horizon,

            @Option(
                    value = "Variables whose errors are summed over the episode, as from growth rates to levels.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> cumulate,

            @Option(value = "The simulated paths.", byDefault = "20000", min = MonteCarlo.FEWEST_PATHS, max = 1_000_000)
            int paths) {

        int firstRow(Sample sample) {
            int first = sample.fittedDates().require("from", from);
            if (first + horizon >= sample.fittedRows()) {
                throw new InputException(
                        "horizon",
                        "the episode would run past " + sample.dates().last() + ". Use at most "
                                + (sample.fittedRows() - 1 - first) + ".");
            }
            return first;
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "What each shock of a nonlinear model added, over an episode, to what was expected before it.",
                "Kilian and Vigfusson (2017); Kilian and Lütkepohl (2017), section 18.9.7",
                "{\"method\": \"prediction-error-decomposition\", \"from\": \"1990Q3\", \"horizon\": 6}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(options::firstRow);
        return options;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.nonlinear(
                "in a linear one the shocks' contributions add up exactly. Use historical-decomposition.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        NonlinearModel model = subject.nonlinearEstimate();
        Matrix history = ObservedShocks.of(model);
        Sample sample = model.sample();
        int first = options.firstRow(sample);
        int origin = sample.initialRows() + first - 1;
        int steps = options.horizon() + 1;
        int shocks = model.shocks().size();
        int[] cumulated = Names.indicesOf("cumulate", "variable", options.cumulate(), model.variables());
        MonteCarlo engine = new MonteCarlo(model, sample, steps, false, cumulated);
        long seed = context.random().nextLong();
        MonteCarlo.Means means = engine.differences(
                new Histories("", new int[] {origin}, Simulator.OWN_REGIME),
                IntStream.range(0, shocks)
                        .mapToObj(
                                k -> realised(history.block(first, k, steps, 1).toArray(), k))
                        .toList(),
                MonteCarlo.Moment.MEAN,
                options.paths(),
                seed,
                context);
        double[] errors = sample.values()
                .block(origin + 1, 0, steps, model.variables().size())
                .transpose()
                .toArray();
        Arrays.stream(cumulated).forEach(variable -> Paths.cumulate(errors, variable * steps, steps));
        double[][] expected = engine.paths(origin, options.paths(), seed, context);
        Arrays.setAll(errors, cell -> errors[cell] - Lanes.sum(expected[cell]) / options.paths());
        Cube effects = Cube.adopt(model.variables().size(), shocks, steps, means.values());
        Cube parts = Cube.of(
                effects.rows(),
                shocks + 1,
                steps,
                (variable, shock, h) -> shock < shocks
                        ? effects.get(variable, shock, h)
                        : errors[variable * steps + h]
                                - IntStream.range(0, shocks)
                                        .mapToDouble(k -> effects.get(variable, k, h))
                                        .sum());
        Axis variables = new Axis("variable", model.variables());
        Axis dates = Axis.dates(sample.fittedDates().slice(first, first + steps));
        return Findings.of(
                        "estimate",
                        LabelledArray.of(
                                        parts.toArray(),
                                        variables,
                                        new Axis(
                                                "component",
                                                Stream.concat(model.shocks().stream(), Stream.of("remainder"))
                                                        .toList()),
                                        dates)
                                .shownAs(
                                        Chart.STACKED_BARS,
                                        "Contributions to the prediction errors; the remainder is what the shocks do only together"))
                .with(
                        "prediction_errors",
                        LabelledArray.of(errors, variables, dates).shownAs(Chart.LINES, "Prediction errors"))
                .with(
                        "monte_carlo_error",
                        LabelledArray.of(means.errors(), variables, new Axis("shock", model.shocks()), dates)
                                .shownAs(Chart.NONE, "Monte Carlo standard errors"));
    }

    /** One shock takes the values that it had. */
    private static MonteCarlo.Treatment realised(double[] values, int shock) {
        return drawn -> IntStream.range(0, drawn.length)
                .mapToObj(step -> {
                    double[][] changed = drawn[step].clone();
                    changed[shock] = new double[changed[shock].length];
                    Arrays.fill(changed[shock], values[step]);
                    return changed;
                })
                .toArray(double[][][]::new);
    }
}
