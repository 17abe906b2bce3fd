package org.svarkit.data.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntPredicate;
import org.svarkit.api.data.Frequency;

/** Chooses one frequency where a table lists several, as statistical offices list years, quarters and months. */
final class MixedDates {

    private MixedDates() {}

    /** Which of these dates to read. All, unless each frequency has several and shares a year with the chosen one: a stray date is a fault. */
    static IntPredicate chosen(List<String> texts, TableOptions options, Notes notes) {
        List<Frequency> frequencies = new ArrayList<>();
        Map<Frequency, List<Integer>> years = new TreeMap<>();
        for (String text : texts) {
            Optional<Stamp> stamp = text.length() == 4 && NumericDates.isYear(text)
                    ? Optional.of(new Stamp(Stamp.Form.YEAR, Integer.parseInt(text), 1, 1))
                    : Stamp.parse(text);
            if (stamp.isEmpty() || stamp.get().form() == Stamp.Form.SEASON) {
                return date -> true;
            }
            frequencies.add(frequency(stamp.get()));
            years.computeIfAbsent(frequency(stamp.get()), key -> new ArrayList<>())
                    .add(stamp.get().year());
        }
        if (years.size() < 2) {
            return date -> true;
        }
        Frequency wanted = options.preferFrequency().orElse(Frequency.DAILY);
        Frequency taken = years.keySet().stream()
                .filter(own -> own.compareTo(wanted) >= 0)
                .findFirst()
                .orElse(Collections.max(years.keySet()));
        Set<Integer> covered = Set.copyOf(years.getOrDefault(taken, List.of()));
        if (years.values().stream().anyMatch(own -> own.size() < 2 || Collections.disjoint(covered, own))) {
            return date -> true;
        }
        if (!options.preferFrequency().equals(Optional.of(taken))) {
            List<String> others = years.keySet().stream()
                    .filter(own -> own != taken)
                    .map(Frequency::toString)
                    .toList();
            notes.warn(
                    "frequency-assumed",
                    "its " + taken + " values were read, and not its " + String.join(" or ", others)
                            + " ones. For those, set "
                            + Notes.option("prefer_frequency", "\"" + others.get(others.size() - 1) + "\"") + ".");
        }
        return date -> frequencies.get(date) == taken;
    }

    private static Frequency frequency(Stamp stamp) {
        return switch (stamp.form()) {
            case YEAR -> Frequency.ANNUAL;
            case HALF -> Frequency.HALF_YEARLY;
            case QUARTER -> Frequency.QUARTERLY;
            case MONTH, SEASON -> Frequency.MONTHLY;
            case WEEK, DAY, DAY_OR_MONTH -> Frequency.DAILY;
        };
    }
}
