package org.svarkit.signs;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;
import org.svarkit.signs.search.Contradictions;
import org.svarkit.signs.search.Leader;

/** The admissible model that makes a quantity largest, or brings it nearest to a target (Kilian and Lütkepohl 2017, section 13.6.4). */
@Component(service = Identification.class, property = Method.NAME + "=best-admissible")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class BestAdmissible implements Identification<BestAdmissible.Options> {
    private final RestrictionLanguage language;

    public record Options(
            @Option(
                    value = "The shocks to identify; there may be fewer than variables.",
                    editor = Option.Editor.SHOCK_NAMES)
            List<String> shocks,

            @Option(
                    value = "Inequalities of any kind, and zeros, as for 'signs'.",
                    byDefault = "[]",
                    common = true,
                    editor = Option.Editor.RESTRICTIONS)
            List<String> restrictions,

            @Option(
                    "The quantity to make largest, in the language of restrictions, such as share(output, monetary, 108).")
            String objective,

            @Option("A value to bring the quantity nearest to instead, such as an elasticity from other studies.")
            Optional<Double> target,

            @Option(
                    value = "The number of random admissible models; the best of them is refined.",
                    byDefault = "200",
                    min = 1)
            int starts,

            @Option(value = "The most candidates to try for one reduced form.", byDefault = "1000000", min = 1)
            long budget) {}

    private record Parsed(SortedRestrictions rules, Restrictions objective) {}

    @Activate
    public BestAdmissible(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Among the models that meet the restrictions, finds the one with the largest variance share or other quantity, or the one nearest to a target. It shows what is possible, not what is likely.",
                "Faust (1998); Kilian and Murphy (2014); Kilian and Lütkepohl (2017), section 13.6.4",
                "{\"method\": \"best-admissible\", \"shocks\": [\"monetary\"], \"restrictions\": [\"response(rate, monetary, 0) > 0\"], \"objective\": \"share(growth, monetary, 20)\"}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> parse(options, sample, outline.data()));
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public String assumptions(Options options) {
        return "Of all uncorrelated unit-variance shocks that meet the restrictions, these make " + options.objective()
                + options.target().map(target -> " nearest to " + target).orElse(" largest")
                + ". Where that leaves a sign open, the shock's largest standardised impact is positive.";
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of(Guarantee.FITS_COVARIANCE);
    }

    private Parsed parse(Options options, Sample sample, Dataset data) {
        SortedRestrictions rules =
                new SortedRestrictions(language, options.restrictions(), options.shocks(), sample, data);
        Restrictions objective;
        try {
            objective = language.parse(List.of(options.objective() + " > 0"), options.shocks(), sample, data);
        } catch (InputException refusal) {
            throw new InputException("objective", refusal.problem());
        }
        if (objective.list().size() > 1) {
            throw new InputException("objective", "a span gives several quantities. Name one, or a sum.");
        }
        return new Parsed(rules, objective);
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        Parsed parsed = context.once(Parsed.class, () -> parse(options, model.sample(), context.data()));
        RotationConstraints space = new RotationConstraints(parsed.rules(), model);
        Condition objective = parsed.objective().on(model).get(0);
        Leader leader = new Leader(
                space,
                impact -> {
                    double value = objective.margin(impact);
                    return options.target()
                            .map(target -> -Math.abs(value - target))
                            .orElse(value);
                },
                context.random());
        int found = 0;
        for (long tried = 0; tried < options.budget() && found < options.starts(); tried++) {
            found += leader.tryAnother() ? 1 : 0;
        }
        if (found == 0) {
            throw new NoSolutionException("None of " + options.budget() + " candidates met the restrictions."
                    + (context.isDraw() ? "" : " " + Contradictions.of(space, context.random())));
        }
        Matrix impact = leader.refined(context.warmStart());
        double value = objective.margin(impact);
        if (options.target().isPresent()
                || objective.restriction().shocks().size() < options.shocks().size()) {
            context.warn(
                    "model-not-unique",
                    "Other admissible models may do equally well by this objective, and differ in all else. Use 'signs' to see the whole set.");
        }
        return new StructuralModel(
                model,
                options.shocks(),
                impact,
                Findings.of(
                        "objective",
                        LabelledArray.of(new double[] {value}, new Axis("quantity", List.of(options.objective())))
                                .shownAs(Chart.TABLE, "The objective in the best model")
                                .uncertain()));
    }
}
