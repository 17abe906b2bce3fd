package org.svarkit.responses;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.DerivedSeries;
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
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.ResponsePaths;
import org.svarkit.expressions.LinearEquations;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.simulation.MonteCarlo;

/** Structural impulse responses (Kilian and Lütkepohl 2017, section 4.1). */
@Component(
        service = Output.class,
        property = {
            Method.NAME + "=responses",
            Method.COMMON + "=true",
            Method.KNOWN_AS + "=irf impulse-responses",
            Method.DEFAULT + "=true",
            Method.FORMER_PROVIDER + "=org.svarkit.outputs"
        })
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Responses implements Output<Responses.Options> {
    /** An impact this far below the variable's largest is a zero, up to rounding. */
    private static final double NO_IMPACT = 1e-9;

    public record Options(
            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000, common = true)
            int horizon,

            @Option(
                    value = "Variables whose responses are summed over the horizons, as from growth rates to levels.",
                    byDefault = "[]",
                    refers = Option.Refers.SHOWN,
                    common = true)
            List<String> cumulate,

            @Option(
                    value = "Variables in year-on-year changes, whose responses are summed back to levels.",
                    byDefault = "[]",
                    refers = Option.Refers.SHOWN)
            List<String> cumulateYearly,

            @Option(
                    value = "For each shock named, a size other than one standard deviation.",
                    byDefault = "{}",
                    refers = Option.Refers.SHOCK,
                    common = true)
            Map<String, Scale> scale,

            @Option(
                    value =
                            "More variables by name, each a weighted sum such as 'rate - inflation', formed after cumulating.",
                    byDefault = "{}")
            Map<String, String> combinations,

            @Option(
                    value =
                            "Ratios of cumulated responses by name, such as a fiscal multiplier: {\"multiplier\": [\"gdp\", \"spending\"]}. Each is the sum of the first series' responses up to the horizon over that of the second.",
                    byDefault = "{}")
            Map<String, List<String>> ratios,

            @Option(
                    value =
                            "Whether to report the periods from each response's peak until it stays below half of that.",
                    byDefault = "false")
            boolean halfLives,

            @Option(
                    value = "The shocks to show, which saves time and memory in a large model. Default: all.",
                    byDefault = "[]",
                    refers = Option.Refers.SHOCK,
                    common = true)
            List<String> shocks,

            @Option(value = "", inline = true) Simulation simulation,

            @Option(
                    "For a nonlinear model, whether the response is that of the mean or of the variance. Default: mean.")
            Optional<MonteCarlo.Moment> moment) {
        public Options {
            Names.requireDistinct("shocks", shocks);
            ratios.forEach((name, pair) -> {
                if (pair.size() != 2) {
                    throw new InputException("ratios." + name, "give two series, the numerator and the denominator.");
                }
            });
            Names.requireDistinct("cumulate", cumulate);
            Names.requireDistinct("cumulate_yearly", cumulateYearly);
        }
    }

    public record Scale(
            @Option(value = "The variable whose impact sets the size.", refers = Option.Refers.SHOWN)
            String variable,

            @Option("That variable's response on impact, in the estimate and in every draw.")
            double impact) {
        public Scale {
            if (impact == 0) {
                throw new InputException("impact", "a shock of size zero moves nothing. Give another number.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The response of each variable to each shock over time.",
                "Kilian and Lütkepohl (2017), sections 4.1 and 18.2.2",
                "{\"method\": \"responses\", \"horizon\": 20, \"cumulate\": [\"growth\"], \"scale\": {\"monetary\": {\"variable\": \"rate\", \"impact\": 0.25}}}");
    }

    @Override
    public boolean addsUp(Options options) {
        return true;
    }

    @Override
    public long size(Options options, Outline outline) {
        return (options.horizon() + 1L)
                * outline.variableCount()
                * (options.shocks().isEmpty()
                        ? outline.shockCount()
                        : options.shocks().size());
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.ANY.and(Domain.Direct.ALL);
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> {
            List<String> linear = outline.data().derived().stream()
                    .filter(series -> series.weights().isPresent())
                    .map(DerivedSeries::name)
                    .toList();
            List<String> known = Stream.of(
                            sample.observed(), linear, options.combinations().keySet())
                    .flatMap(Collection::stream)
                    .toList();
            options.ratios().forEach((name, pair) -> Names.indicesOf("ratios." + name, "series", pair, known));
        });
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Findings findings = responses(subject, options, context);
        return options.ratios().isEmpty()
                ? findings
                : findings.with(
                        "ratios",
                        CumulatedRatios.of(
                                findings.array("estimate"),
                                options.ratios(),
                                context.data().derived()));
    }

    private static Findings responses(Subject subject, Options options, RunContext context) {
        Optional<Simulated> simulated = Simulated.of(subject, options.simulation(), context);
        if (simulated.isPresent()) {
            Findings found = simulated.get().responses(options);
            // The response of a variance is no effect on the series, so no formula applies to it.
            return options.moment()
                            .filter(moment -> moment != MonteCarlo.Moment.MEAN)
                            .isPresent()
                    ? found.with("estimate", found.array("estimate").measuring(Measure.OTHER))
                    : found;
        }
        if (options.moment().isPresent()) {
            throw new InputException("moment", "in a linear model a shock moves only the mean. Drop this option.");
        }
        Optional<DirectPaths> direct = DirectPaths.of(subject);
        if (direct.isPresent()) {
            List<String> shocks = options.shocks().isEmpty() ? direct.get().shocks() : options.shocks();
            DirectModel model = direct.get().model();
            List<ResponsePaths> byState = direct.get().to(shocks, options.horizon()).stream()
                    .map(paths -> shaped(paths, model, shocks, options, context))
                    .toList();
            return model.states()
                    .map(states -> inStates(byState, shocks, states, options, context))
                    .orElseGet(() -> findings(byState.get(0), shocks, options, context));
        }
        StructuralModel structure = chosen(subject.structural(), options.shocks());
        ResponsePaths paths = ResponsePaths.observed(structure.model(), structure.impact(), options.horizon());
        return findings(
                shaped(paths, structure.model(), structure.shocks(), options, context),
                structure.shocks(),
                options,
                context);
    }

    /** Cumulates, scales and combines the paths, as the options ask. */
    private static ResponsePaths shaped(
            ResponsePaths plain, Model model, List<String> shocks, Options options, RunContext context) {
        ResponsePaths paths = plain.with(context.data().derived());
        paths.cumulate(options.cumulate())
                .cumulateOver(model.sample().dates().frequency().seasons(), options.cumulateYearly());
        Map<String, Scale> scales = options.scale();
        // All are checked before any is applied, since a rescaled shock would change what counts as zero.
        scales.forEach((shock, scale) -> requireImpact(paths, shocks, shock, scale.variable()));
        scales.forEach((shock, scale) ->
                paths.scale(shocks.indexOf(shock), paths.series().indexOf(scale.variable()), scale.impact()));
        ResponsePaths all = options.combinations().isEmpty()
                ? paths
                : paths.with(context.once(Loadings.class, () -> combinations(options, paths.series())));
        ResponsePaths.requireFinite(all.values());
        return all;
    }

    private static Findings findings(ResponsePaths paths, List<String> names, Options options, RunContext context) {
        Axis variables = new Axis("variable", paths.series());
        Axis shocks = new Axis("shock", names);
        return reported(
                LabelledArray.adopt(paths.values(), variables, shocks, Axis.range("horizon", 0, options.horizon())),
                Chart.LINES,
                () -> LabelledArray.of(variables, shocks, paths::halfLife),
                options,
                context);
    }

    private static Findings inStates(
            List<ResponsePaths> paths, List<String> names, Axis states, Options options, RunContext context) {
        Axis variables = new Axis("variable", paths.get(0).series());
        Axis shocks = new Axis("shock", names);
        return reported(
                LabelledArray.of(
                        variables,
                        shocks,
                        states,
                        Axis.range("horizon", 0, options.horizon()),
                        (variable, shock, state, h) -> paths.get(state).get(variable, shock, h)),
                Chart.COMPARED_LINES,
                () -> LabelledArray.of(
                        variables,
                        shocks,
                        states,
                        (variable, shock, state) -> paths.get(state).halfLife(variable, shock)),
                options,
                context);
    }

    private static Findings reported(
            LabelledArray responses,
            Chart chart,
            Supplier<LabelledArray> halfLives,
            Options options,
            RunContext context) {
        List<String> cumulated = Stream.concat(options.cumulate().stream(), options.cumulateYearly().stream())
                .toList();
        Findings findings = Findings.of(
                "estimate",
                responses
                        .shownAs(
                                chart,
                                cumulated.isEmpty()
                                        ? "Impulse responses"
                                        : "Impulse responses, cumulated for " + Names.list(cumulated))
                        .uncertain());
        return options.halfLives() && !context.isDraw()
                ? findings.with(
                        "half_life",
                        halfLives.get().shownAs(Chart.TABLE, "Half-lives; missing where the horizon is too short"))
                : findings;
    }

    private static StructuralModel chosen(StructuralModel all, List<String> shocks) {
        return shocks.isEmpty()
                ? all
                : new StructuralModel(
                        all.model(),
                        shocks,
                        Stacks.columns(all.impact(), Names.indicesOf("shocks", "shock", shocks, all.shocks())));
    }

    private static Loadings combinations(Options options, List<String> series) {
        List<String> names = List.copyOf(options.combinations().keySet());
        Names.requireDistinct(
                "combinations", Stream.concat(series.stream(), names.stream()).toList());
        List<double[]> weights = options.combinations().values().stream()
                .map(sum -> LinearEquations.combination("combinations", sum, series))
                .toList();
        return new Loadings(names, Stacks.rows(weights, series.size()));
    }

    private static void requireImpact(ResponsePaths paths, List<String> shocks, String shock, String name) {
        int column = Names.indexOf("scale", "shock", shock, shocks);
        int variable = Names.indexOf("scale." + shock + ".variable", "variable", name, paths.series());
        double largest = IntStream.range(0, shocks.size())
                .mapToDouble(j -> Math.abs(paths.get(variable, j, 0)))
                .max()
                .orElseThrow();
        if (Math.abs(paths.get(variable, column, 0)) <= NO_IMPACT * largest) {
            throw new InputException(
                    "scale." + shock,
                    "the shock does not move '" + name
                            + "' on impact, so that cannot set its size. Choose a variable that it moves.");
        }
    }
}
