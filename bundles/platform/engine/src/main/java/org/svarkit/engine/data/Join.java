package org.svarkit.engine.data;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Spacing;
import org.svarkit.api.data.Timeline;

/** Joins tables by date, keeping every date. */
final class Join {

    /** A holiday moves the date of a weekly value by at most this many days. */
    private static final int SHIFT = 3;

    private Join() {}

    /** A name that several files have is refused if it is used. Otherwise each gets its file's name in front, and {@code qualified} is told. */
    static Dataset of(Map<String, Dataset> tables, Mentions used, Consumer<List<String>> qualified) {
        Map.Entry<String, Dataset> first = tables.entrySet().iterator().next();
        if (tables.size() == 1) {
            return first.getValue();
        }
        Map<String, List<String>> filesOfSeries = new LinkedHashMap<>();
        tables.forEach((name, table) -> {
            if (table.dates().frequency() != first.getValue().dates().frequency()) {
                Frequency lower = Collections.min(List.of(
                        table.dates().frequency(), first.getValue().dates().frequency()));
                throw new InputException(
                        first.getKey() + " is " + first.getValue().dates().frequency() + " but " + name + " is "
                                + table.dates().frequency()
                                + (lower == Frequency.UNDATED
                                        ? ". Date the undated file with \"start\"."
                                        : ". Convert them to one, with \"frequency\": \"" + lower + "\" in data."));
            }
            table.names()
                    .forEach(series -> filesOfSeries
                            .computeIfAbsent(series, key -> new ArrayList<>())
                            .add(name));
        });
        filesOfSeries.values().removeIf(files -> files.size() == 1);
        requireUnused(filesOfSeries, used);
        boolean stemsDiffer =
                tables.keySet().stream().map(Join::stem).distinct().count() == tables.size();
        List<Series> all = new ArrayList<>();
        List<String> renamed = new ArrayList<>();
        List<Period> dates = new ArrayList<>();
        tables.forEach((file, read) -> {
            Dataset table = inWeeksOf(first.getValue(), read);
            dates.addAll(table.dates().toList());
            for (Series series : table.series()) {
                boolean shared = filesOfSeries.containsKey(series.name());
                all.add(shared ? series.named((stemsDiffer ? stem(file) : file) + "." + series.name()) : series);
                if (shared) {
                    renamed.add(all.get(all.size() - 1).name());
                }
            }
        });
        if (!renamed.isEmpty()) {
            qualified.accept(renamed);
        }
        return Dataset.of(Timeline.covering(dates), all);
    }

    private static void requireUnused(Map<String, List<String>> shared, Mentions used) {
        List<String> names = shared.keySet().stream().filter(used::has).toList();
        if (!names.isEmpty()) {
            List<String> files = names.stream()
                    .flatMap(name -> shared.getOrDefault(name, List.of()).stream())
                    .distinct()
                    .toList();
            throw new InputException(
                    (files.size() == 2 ? "both " : "") + String.join(" and ", files) + " have "
                            + (names.size() == 1 ? "a series " : "the series ")
                            + names.stream().map(name -> "'" + name + "'").collect(Collectors.joining(", "))
                            + ", which the analysis uses. List one file as {\"path\": …, \"prefix\": \"b_\"}, or give it \"keep\" or \"rename\".");
        }
    }

    private static String stem(String file) {
        return file.replaceFirst(".*[/\\\\]", "").replaceFirst("\\.\\w+$", "");
    }

    /** Where two weekly tables share most dates, a date that a holiday moved in one of them is the other's. */
    private static Dataset inWeeksOf(Dataset first, Dataset table) {
        Timeline weeks = first.dates();
        if (table == first || !isWeekly(first) || !isWeekly(table)) {
            return table;
        }
        List<Period> own = table.dates().toList();
        List<Period> moved = own.stream()
                .map(date -> IntStream.rangeClosed(-SHIFT, SHIFT)
                        .mapToObj(date::plus)
                        .filter(day -> weeks.indexOf(day) >= 0)
                        .min(Comparator.comparing(day -> Math.abs(day.ordinal() - date.ordinal())))
                        .orElse(date))
                .toList();
        long differing = IntStream.range(0, own.size())
                .filter(row -> !own.get(row).equals(moved.get(row)))
                .count();
        long shared = own.stream().filter(date -> weeks.indexOf(date) >= 0).count();
        Timeline dates = Timeline.covering(moved);
        return differing == 0 || differing > shared || dates.size() < own.size()
                ? table
                : Dataset.of(
                        dates,
                        table.series().stream()
                                .map(series -> new Series(series.name(), dates, series.toArray())
                                        .labelled(series.label().orElse(""))
                                        .differenced(series.differences()))
                                .toList());
    }

    private static boolean isWeekly(Dataset table) {
        return table.dates().frequency() == Frequency.DAILY
                && Spacing.of(Series.of("", table.dates(), row -> 0)) == Spacing.WEEKS;
    }
}
