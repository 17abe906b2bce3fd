package org.svarkit.zeros.checks;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.MethodException;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.SvarException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.api.syntax.Expression;
import org.svarkit.expressions.Source;

/** How the responses depend on a value that a restriction fixes (Fry and Pagan 2005, equations 11 and 12). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=restriction-grid", Method.NEEDS + "=responses"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class RestrictionGrid implements Output<RestrictionGrid.Options> {

    public record Options(
            @Option(value = "Which of the scheme's restrictions to vary, counted from 1.", byDefault = "1", min = 1)
            int restriction,

            @Option("The numbers to put on its right side.") List<Double> values,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon,

            @Option(
                    value = "Variables whose responses are summed over the horizons.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> cumulate) {
        public Options {
            if (values.isEmpty()) {
                throw new InputException("values", "give at least one number.");
            }
            Names.requireDistinct("values", values.stream().map(String::valueOf).toList());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Solves the scheme 'zeros' again for each value on the right of one equality, and compares the responses and structural equations.",
                "Fry and Pagan (2005), section 4.1.2; Kilian and Lütkepohl (2017), section 8.3",
                "{\"method\": \"restriction-grid\", \"restriction\": 1, \"values\": [-0.2, 0, 0.2]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        List<String> lines = new ArrayList<>();
        if (context.analysis().get("identification.restrictions").orElse(null) instanceof List<?> given) {
            given.forEach(line -> lines.add(line.toString()));
        }
        int index = options.restriction() - 1;
        if (index >= lines.size()
                || !(new Source(lines.get(index)).parse() instanceof Expression.Comparison varied)
                || !varied.relation().equals("=")) {
            throw new InputException(
                    "restriction",
                    "this varies the value of an identifying restriction, but the identification has no equality number "
                            + options.restriction() + " under 'restrictions'. Use the scheme 'zeros'.");
        }
        String left = lines.get(index).substring(0, varied.position());
        Analysis base = context.analysis()
                .without("inference")
                .outputs(Step.of("responses").with("horizon", options.horizon()).with("cumulate", options.cumulate()));
        List<Optional<Results>> runs = new ArrayList<>();
        for (double value : options.values()) {
            lines.set(index, left + "= " + value);
            try {
                runs.add(Optional.of(context.rerun(base.with("identification.restrictions", lines), context.data())));
            } catch (MethodException crash) {
                throw crash;
            } catch (SvarException failure) {
                context.warn(
                        "grid-value-failed",
                        "For the value " + value + ": " + failure.getMessage()
                                + " Its line is left empty; remove it from 'values'.");
                runs.add(Optional.empty());
            }
        }
        if (runs.stream()
                .flatMap(Optional::stream)
                .anyMatch(run ->
                        run.findings().find("identification/second_solution").isPresent())) {
            context.warn(
                    "grid-second-solution",
                    "Some values of the grid have a second solution, so neighbouring lines may belong to different ones. Add an inequality that rules one out.");
        }
        Axis values =
                new Axis("value", options.values().stream().map(String::valueOf).toList());
        Findings findings = Findings.of(
                "estimate",
                gathered(runs, "outputs/responses/estimate", values)
                        .shownAs(Chart.COMPARED_LINES, "Responses for each value of " + left.strip()));
        // A nonlinear model has no one set of structural equations.
        return runs.stream()
                        .flatMap(Optional::stream)
                        .allMatch(run ->
                                run.findings().find("identification/structural").isPresent())
                ? findings.with(
                        "structural",
                        gathered(runs, "identification/structural", values)
                                .shownAs(Chart.TABLE, "Structural equations for each value"))
                : findings;
    }

    /** The runs' arrays, with the values as the last axis but one. */
    private static LabelledArray gathered(List<Optional<Results>> runs, String path, Axis values) {
        List<Optional<LabelledArray>> arrays = runs.stream()
                .map(run -> run.map(results -> results.array(path)))
                .toList();
        LabelledArray first = arrays.stream()
                .flatMap(Optional::stream)
                .findFirst()
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The restrictions have no solution for any of the values. Try values nearer to the estimate's."));
        List<Axis> axes = new ArrayList<>(first.axes());
        int last = axes.get(axes.size() - 1).size();
        axes.add(axes.size() - 1, values);
        Cube cells = Cube.of(
                first.size() / Math.max(1, last),
                runs.size(),
                last,
                (line, run, k) -> arrays.get(run)
                        .map(array -> array.value(line * last + k))
                        .orElse(Double.NaN));
        return LabelledArray.adopt(cells.toArray(), axes.toArray(Axis[]::new));
    }
}
