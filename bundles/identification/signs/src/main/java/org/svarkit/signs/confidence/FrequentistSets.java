package org.svarkit.signs.confidence;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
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
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.signs.confidence.ConfidenceRegion.Problem;
import org.svarkit.signs.confidence.MomentInequalities.Moment;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;

/** Confidence sets for the responses to one sign-identified shock (Kilian and Lütkepohl 2017, section 13.6.1). */
@Component(service = Output.class, property = Method.NAME + "=sign-confidence-sets")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FrequentistSets implements Output<FrequentistSets.Options> {
    private final RestrictionLanguage language;

    public record Options(
            @Option("The name of the shock.") String shock,

            @Option("Inequalities that are linear in its responses, such as response(prices, monetary, 0..5) < 0.")
            List<String> restrictions,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(value = "Variables whose responses are summed over the horizons.", byDefault = "[]")
            List<String> cumulate,

            @Option(value = "", inline = true) SetOptions sets) {}

    @Activate
    public FrequentistSets(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Frequentist sets for the responses to one sign-restricted shock in a stationary VAR: the union of intervals over all directions that the data do not reject. They need no prior, and cover at least at their level.",
                "Granziera, Moon and Schorfheide (2018); Gafarov, Meier and Montiel Olea (2018);  Kilian and Lütkepohl (2017), section 13.6.1",
                "{\"method\": \"sign-confidence-sets\", \"shock\": \"monetary\", \"restrictions\": [\"response(rate, monetary, 0..1) > 0\", \"response(inflation, monetary, 0..1) < 0\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> rules(options, sample.variables(), sample, outline.data()));
        return options;
    }

    /** The responses follow the restrictions as further lines, so that both are linear forms of the same kind. */
    private SortedRestrictions rules(Options options, List<String> variables, Sample sample, Dataset data) {
        Names.indicesOf("cumulate", "variable", options.cumulate(), variables);
        List<String> lines = new ArrayList<>(options.restrictions());
        variables.forEach(variable -> lines.add((options.cumulate().contains(variable) ? "cumulated('" : "response('")
                + variable + "', '" + options.shock() + "', 0.." + options.horizon() + ") > 0"));
        SortedRestrictions rules = new SortedRestrictions(language, lines, List.of(options.shock()), sample, data);
        DirectionSearch.requireTestable(rules);
        return rules;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it inverts tests on one set of responses, and a nonlinear model has one for each history. Use responses, with the identification signs.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        Function<Sample, SortedRestrictions> restrictions = sample -> new SortedRestrictions(
                language, options.restrictions(), List.of(options.shock()), sample, context.data());
        UnaryOperator<LinearModel> withinUnit = OwnErrors.withinUnitOf(
                restrictions.apply(model.sample()).list().stream()
                        .flatMap(restriction -> restriction.variables().stream())
                        .toList(),
                model);
        LinearModel own = withinUnit.apply(model);
        SortedRestrictions rules = rules(options, model.variables(), own.sample(), context.data());
        RotationConstraints estimate = new RotationConstraints(rules, own);
        List<RotationConstraints> replicates = Refitted.statistics(
                model,
                options.sets().draws(),
                replicate -> new RotationConstraints(rules, withinUnit.apply(replicate)),
                context);
        List<Moment> moments = IntStream.range(0, rules.list().size())
                .mapToObj(place -> Moment.of(place, estimate, replicates))
                .toList();
        int cells = model.size() * (options.horizon() + 1);
        int count = moments.size() - cells;
        Problem problem = new Problem(
                moments.subList(0, count),
                IntStream.range(0, count).mapToDouble(estimate::constant).toArray(),
                moments.subList(count, moments.size()),
                model.regression().observations(),
                replicates.size());

        RotationConstraints restricted = new RotationConstraints(restrictions.apply(own.sample()), own);
        int steps = options.horizon() + 1;
        DirectionSearch search = new DirectionSearch(
                restricted,
                problem,
                IntStream.rangeClosed(0, model.size())
                        .map(variable -> variable * steps)
                        .toArray(),
                options.sets(),
                context);
        search.warn(model, context);
        return findings(model, options, search.estimated(), search.bands()).withAll(search.counts());
    }

    private static Findings findings(LinearModel model, Options options, SetEnds estimated, List<Band> bands) {
        LabelledArray centre = LabelledArray.of(
                IntStream.range(0, estimated.lower().length)
                        .mapToDouble(
                                cell -> (estimated.lower()[cell] + estimated.upper()[cell]) / 2)
                        .toArray(),
                new Axis("variable", model.variables()),
                new Axis("shock", List.of(options.shock())),
                Axis.range("horizon", 0, options.horizon()));
        return Findings.of(
                        "estimate",
                        centre.withBands(bands)
                                .shownAs(
                                        Chart.LINES,
                                        "Confidence sets for the responses, around the centre of the estimated set"))
                .with(
                        "set_lower",
                        centre.withValues(estimated.lower()).shownAs(Chart.NONE, "Lower end of the estimated set"))
                .with(
                        "set_upper",
                        centre.withValues(estimated.upper()).shownAs(Chart.NONE, "Upper end of the estimated set"));
    }
}
