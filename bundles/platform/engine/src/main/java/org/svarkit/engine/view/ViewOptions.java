package org.svarkit.engine.view;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.model.Sample;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.options.TargetFrequency;

/** The keys by which any output chooses what it shows. One that the method has as an option of its own goes to the method. */
public record ViewOptions(
        @Option(
                "The series to show, in this order. Default: the model's, then the derived ones that the output can take.")
        Optional<List<String>> variables,

        @Option("The first date to show.") Optional<Period> from,
        @Option("The last date to show.") Optional<Period> to,

        @Option(
                "A lower frequency to show. The data complete the first period, and a last one that the path does not finish is left out.")
        Optional<TargetFrequency> frequency,

        @Option(
                "How frequency is converted: one rule, or one for each series named. Default: mean, and last for annual_growth.")
        Optional<Either<Rule, Map<String, Rule>>> aggregate,

        @Option(
                "Sums of components or of shares by name, such as {\"supply\": [\"oil\", \"technology\"]}. They come first.")
        Optional<Map<String, List<String>>> groups) {

    public static final RecordType TYPE = new RecordType(ViewOptions.class);

    /** How the values inside a period become one. */
    public enum Rule {
        MEAN,
        SUM,
        LAST
    }

    public ViewOptions {
        variables.ifPresent(names -> Names.requireDistinct("variables", names));
        if (variables.filter(List::isEmpty).isPresent()) {
            throw new InputException("variables", "name at least one series, or leave this key out.");
        }
        if (aggregate.isPresent() && frequency.isEmpty()) {
            throw new InputException(
                    "aggregate", "there is no frequency to convert to. Add one, as in \"frequency\": \"annual\".");
        }
        if (from.isPresent() && to.isPresent() && DayScale.end(to.get()) < DayScale.start(from.get())) {
            throw new InputException("to", to.get() + " is before " + from.get() + ", the first date to show.");
        }
        groups.ifPresent(given -> {
            Names.requireDistinct(
                    "groups", given.values().stream().flatMap(List::stream).toList());
            if (given.values().stream().anyMatch(List::isEmpty)) {
                throw new InputException("groups", "give each group at least one member.");
            }
        });
    }

    /** Refuses what cannot work, as far as it is known before the output has run. */
    public void check(Outline outline, boolean addsUp, String ownOptions) {
        Dataset data = outline.data();
        Frequency own = data.dates().frequency();
        if (target().filter(target -> own == Frequency.DAILY || target.compareTo(own) > 0)
                .isPresent()) {
            throw new InputException(
                    "frequency",
                    "the model is " + own + ", and its paths cannot be made " + target().get()
                            + ". Set data.frequency instead.");
        }
        List<String> known = Stream.of(
                        outline.sample().map(Sample::observed).orElse(List.of()),
                        data.derived().stream().map(DerivedSeries::name).toList())
                .flatMap(List::stream)
                .toList();
        Predicate<String> mayExist = name -> known.contains(name)
                || outline.sample().isEmpty()
                || ownOptions.contains(name)
                || data.names().stream()
                        .anyMatch(series ->
                                series.equals(name) || series.endsWith("." + name) || series.startsWith(name + "."));
        variables.orElse(List.of()).stream()
                .filter(mayExist.negate())
                .forEach(name -> Names.indexOf("variables", "series", name, known));
        aggregate.flatMap(Either::second).orElse(Map.of()).keySet().stream()
                .filter(mayExist.negate())
                .forEach(name -> Names.indexOf("aggregate", "series", name, known));
        data.derived().stream()
                .filter(series -> addsUp
                        && series.weights().isEmpty()
                        && variables.orElse(List.of()).contains(series.name()))
                .findFirst()
                .ifPresent(series -> {
                    throw notLinear(series);
                });
        outline.shocks().filter(shocks -> addsUp).ifPresent(shocks -> {
            List<String> parts = Stream.of(
                            shocks,
                            outline.sample().map(Sample::exogenous).orElse(List.of()),
                            List.of("unidentified", ArrayView.BASELINE))
                    .flatMap(List::stream)
                    .toList();
            groups.orElse(Map.of())
                    .forEach((group, members) -> Names.indicesOf("groups." + group, "component", members, parts));
        });
    }

    /** @param last the date at which the output's path ends */
    public void requireReached(Period last) {
        if (from.isPresent()
                && last.frequency() != Frequency.DAILY
                && last.frequency() != Frequency.UNDATED
                && DayScale.end(last) < DayScale.start(from.get())) {
            throw new InputException(
                    "from",
                    "no date of this output is left to show, as its path ends in " + last
                            + ". Start earlier, or raise the horizon.");
        }
    }

    static InputException notLinear(DerivedSeries series) {
        return new InputException(
                "variables",
                "'" + series.name()
                        + "' is not linear in the model's series, so the effects of shocks on it do not add up. Show it in a forecast or a scenario, or use a linear formula, such as a difference of logs.");
    }

    Optional<Frequency> target() {
        return frequency.map(target -> Frequency.valueOf(target.name()));
    }

    Rule rule(String series, List<DerivedSeries> derived) {
        boolean coversYear = derived.stream().anyMatch(one -> one.name().equals(series) && one.coversYear());
        return aggregate
                .flatMap(Either::second)
                .map(rules -> rules.get(series))
                .orElse(
                        coversYear
                                ? Rule.LAST
                                : aggregate.flatMap(Either::first).orElse(Rule.MEAN));
    }

    boolean shows(Period date) {
        return from.filter(first -> DayScale.end(date)
                                < DayScale.start(
                                        first.frequency() == Frequency.ANNUAL && date.frequency() == Frequency.UNDATED
                                                ? Period.row(first.ordinal())
                                                : first))
                        .isEmpty()
                && to.filter(last -> DayScale.start(date)
                                > DayScale.end(
                                        last.frequency() == Frequency.ANNUAL && date.frequency() == Frequency.UNDATED
                                                ? Period.row(last.ordinal())
                                                : last))
                        .isEmpty();
    }
}
