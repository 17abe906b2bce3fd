package org.svarkit.numerics.simulation;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Either;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;

/**
 * Histories that a result is averaged over.
 *
 * @param name their label in the results
 * @param origins the last known row of each
 * @param regime that of the first step, or {@link Simulator#OWN_REGIME}
 */
public record Histories(String name, int[] origins, int regime) {
    /** The word for one set of all dates. */
    public static final String ALL = "all";
    /** The word for one set for each regime. */
    public static final String REGIMES = "regimes";
    /** The help of an option {@code histories}. */
    public static final String OPTION =
            "For a nonlinear model, when the shock strikes: 'all' dates, a regime's name, each of the 'regimes', a date, a span such as '1980Q1..1984Q4', or each of the 'dates'.";

    private static final String DATES = "dates";

    /**
     * The sets that the option {@code histories} names.
     *
     * @param model fitted to the actual data, so that every draw uses the same histories
     */
    public static List<Histories> of(NonlinearModel model, List<Either<String, Integer>> words) {
        List<Histories> sets = words.stream()
                .flatMap(word -> named(model, word.map(text -> text, String::valueOf)).stream())
                .toList();
        if (sets.isEmpty()) {
            throw new InputException("histories", "list at least one, such as \"all\".");
        }
        Names.requireDistinct("histories", sets.stream().map(Histories::name).toList());
        return sets;
    }

    /** The history at this position, alone. */
    public Histories one(int index) {
        return new Histories(name, new int[] {origins[index]}, regime);
    }

    /** The sets that one word of that option names. */
    public static List<Histories> named(NonlinearModel model, String word) {
        Sample sample = model.sample();
        int before = sample.initialRows() - 1;
        List<String> dates = Stream.concat(
                        sample.fittedDates().toList().stream(),
                        Stream.of(sample.dates().following(1).first()))
                .map(Period::toString)
                .toList();
        if (word.equals(ALL)) {
            return List.of(new Histories(
                    ALL, IntStream.range(before, before + sample.fittedRows()).toArray(), Simulator.OWN_REGIME));
        }
        if (word.equals(DATES) || (word.equals(REGIMES) && !model.regimes().isEmpty())) {
            return (word.equals(DATES) ? dates.subList(0, sample.fittedRows()) : model.regimes())
                    .stream().flatMap(each -> named(model, each).stream()).toList();
        }
        if (model.regimes().contains(word)) {
            int regime = model.regimes().indexOf(word);
            int[] origins = IntStream.range(0, sample.fittedRows())
                    .filter(t -> model.regimeAt(t) == regime)
                    .map(t -> before + t)
                    .toArray();
            if (origins.length == 0) {
                throw new NoSolutionException("No date is in the regime '" + word + "'. Use fewer regimes.");
            }
            return List.of(new Histories(word, origins, regime));
        }
        String[] ends = word.split("\\.\\.", 2);
        int first = dates.indexOf(ends[0].strip());
        int last = dates.indexOf(ends[ends.length - 1].strip());
        if (first < 0 || last < first) {
            throw new InputException(
                    "histories",
                    "'" + word + "' is not a history. Give all, dates, "
                            + (model.regimes().isEmpty() ? "" : "regimes, " + Names.list(model.regimes()) + ", ")
                            + "or a date or span from " + dates.get(0) + " to " + dates.get(dates.size() - 1) + ".");
        }
        return List.of(new Histories(
                word, IntStream.rangeClosed(before + first, before + last).toArray(), Simulator.OWN_REGIME));
    }
}
