package org.svarkit.signs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Reference;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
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
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;
import org.svarkit.signs.search.Penalty;

/** Picks each shock by Uhlig's penalty function (Kilian and Lütkepohl 2017, section 13.6.4). */
@Component(service = Identification.class, property = Method.NAME + "=sign-penalty")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PenaltyIdentification implements Identification<PenaltyIdentification.Options> {
    /** The minimum often lies where a response is exactly 0, which breaks no sign. */
    private static final double ROUNDING = 1e-6;

    private final RestrictionLanguage language;

    public record Options(
            @Option(
                    value =
                            "The shocks, in the order in which they are chosen; each is uncorrelated with the earlier ones.",
                    editor = Option.Editor.SHOCK_NAMES)
            List<String> shocks,

            @Option(
                    value = "Signs of responses, and zeros, such as response(prices, monetary, 0..5) < 0.",
                    common = true,
                    editor = Option.Editor.RESTRICTIONS)
            List<String> restrictions,

            @Option(value = "How much more a wrong sign costs than a right one gains.", byDefault = "100", min = 1)
            double slope,

            @Option(
                    value =
                            "What a variable's responses are divided by. Default: the standard deviation of its changes.",
                    byDefault = "{}",
                    min = Double.MIN_NORMAL,
                    refers = Option.Refers.VARIABLE)
            Map<String, Double> scales) {}

    @Activate
    public PenaltyIdentification(@Reference RestrictionLanguage language) {
        this.language = language;
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Chooses the one shock with the largest responses of the right signs, less a heavy penalty on wrong ones. That assumes more than the signs, and may break them.",
                "Uhlig (2005); Mountford and Uhlig (2009); Kilian and Lütkepohl (2017), section 13.6.4",
                "{\"method\": \"sign-penalty\", \"shocks\": [\"monetary\"], \"restrictions\": [\"response(rate, monetary, 0..3) > 0\", \"response(inflation, monetary, 0..3) < 0\"]}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> rules(options, sample, outline.data()));
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.shocks());
    }

    @Override
    public String assumptions(Options options) {
        return "Each shock is the one, uncorrelated with the earlier ones, whose scaled responses are largest in the directions listed, where a wrong sign counts "
                + options.slope() + " times.";
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return options.scales().isEmpty() ? EnumSet.allOf(Guarantee.class) : Set.of(Guarantee.FITS_COVARIANCE);
    }

    private SortedRestrictions rules(Options options, Sample sample, Dataset data) {
        SortedRestrictions rules =
                new SortedRestrictions(language, options.restrictions(), options.shocks(), sample, data);
        for (Restriction restriction : rules.list()) {
            if (!restriction.isEquality()
                    && (!restriction.isLinear()
                            || restriction.shocks().size() > 1
                            || restriction.isNarrative()
                            || restriction.kinds().contains(Restriction.Kind.STRUCTURAL))) {
                throw restriction.refusal(
                        "the penalty sums the scaled responses to one shock, and this is none. Use 'signs' or 'best-admissible'.");
            }
        }
        for (int shock = 0; shock < options.shocks().size(); shock++) {
            if (rules.own(shock).length == 0) {
                throw new InputException(
                        "restrictions",
                        "no sign is given for the shock '" + options.shocks().get(shock) + "', so it has no penalty.");
            }
        }
        return rules;
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        RotationConstraints space = new RotationConstraints(
                context.once(SortedRestrictions.class, () -> rules(options, model.sample(), context.data())), model);
        List<double[]> columns = new ArrayList<>();
        Set<String> broken = new LinkedHashSet<>();
        double[] table = new double[2 * options.shocks().size()];
        Map<String, Double> scales = new HashMap<>(options.scales());
        for (int shock = 0; shock < options.shocks().size(); shock++) {
            Matrix room = space.room(shock, columns);
            if (room.columns() == 0) {
                throw new InputException(
                        "restrictions",
                        "the zeros and the earlier shocks leave '"
                                + options.shocks().get(shock) + "' no direction. Name it earlier, or remove a zero.");
            }
            int[] own = space.rules().own(shock);
            Matrix rows = Algebra.times(
                    Stacks.rows(
                            Arrays.stream(own)
                                    .mapToObj(place -> scaledRow(space, place, scales))
                                    .toList(),
                            model.size()),
                    room);
            Penalty penalty = new Penalty(
                    IntStream.range(0, own.length).mapToObj(rows::row).toList(), options.slope());
            double[] best = penalty.minimiser(context.random());
            columns.add(Algebra.times(room, Stacks.column(best)).toArray());
            table[2 * shock] = penalty.at(best);
            for (int i = 0; i < own.length; i++) {
                if (Subspaces.dot(rows.row(i), best) < -ROUNDING * Subspaces.length(rows.row(i))) {
                    table[2 * shock + 1]++;
                    broken.add(space.rules().list().get(own[i]).text());
                }
            }
        }
        context.warn(
                "hidden-restrictions",
                "The penalty function rewards large responses, and so restricts variables that you left free. Compare with 'signs'.");
        if (!broken.isEmpty()) {
            context.warn(
                    "signs-broken",
                    "The shock with the least penalty breaks " + String.join("; ", broken)
                            + ". Raise 'slope', or use 'signs'.");
        }
        return new StructuralModel(
                model,
                options.shocks(),
                space.impact(columns.toArray(double[][]::new), columns.size()),
                Findings.of(
                        "penalty",
                        LabelledArray.of(
                                        table,
                                        new Axis("shock", options.shocks()),
                                        new Axis("measure", List.of("penalty", "signs broken")))
                                .shownAs(Chart.TABLE, "The least penalty")
                                .uncertain()));
    }

    private static double[] scaledRow(RotationConstraints space, int place, Map<String, Double> scales) {
        Restriction restriction = space.rules().list().get(place);
        if (space.constant(place) != 0) {
            throw restriction.refusal(
                    "the penalty is about signs. Compare with 0, or use 'signs' or 'best-admissible'.");
        }
        double scale = scales.computeIfAbsent(
                restriction.variables().get(0), variable -> deviationOfChanges(space.model(), variable));
        return Arrays.stream(space.row(place)).map(value -> value / scale).toArray();
    }

    /** Over the dates that count, at their error scales, and the initial ones. */
    private static double deviationOfChanges(LinearModel model, String variable) {
        Sample sample = model.sample();
        int column = sample.variables().indexOf(variable);
        if (column < 0) {
            throw new InputException(
                    "scales", "give the scale of '" + variable + "', which is not one of the VAR's own variables.");
        }
        double[] values = sample.values().column(column);
        Regression regression = model.regression();
        int first = sample.initialRows();
        double[] changes = IntStream.concat(
                        IntStream.range(1, first),
                        Arrays.stream(regression.rows()).map(row -> first + row).filter(t -> t > 0))
                .mapToDouble(t -> (values[t] - values[t - 1]) / (t < first ? 1 : regression.scale(t - first)))
                .toArray();
        return Subspaces.length(Algebra.centred(Stacks.column(changes)).toArray()) / Math.sqrt(changes.length - 1.0);
    }
}
