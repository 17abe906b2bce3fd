package org.svarkit.engine.data;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;

/** The names under which the series of one file enter an analysis. */
final class SeriesOfFile {

    private SeriesOfFile() {}

    /** Applies former names that the analysis uses, then {@code keep}, {@code rename} and {@code prefix}. */
    static Dataset applied(Dataset read, DataKeys.File file, Mentions analysis) {
        Dataset table = underFormerNames(read, analysis);
        Map<String, String> renamed = file.rename().orElse(Map.of());
        Names.indicesOf("rename", "series", List.copyOf(renamed.keySet()), table.names());
        Set<String> kept = Set.copyOf(file.keep().orElse(table.names()));
        file.keep().ifPresent(names -> Names.indicesOf("keep", "series", names, table.names()));
        if (kept.isEmpty()) {
            throw new InputException(
                    "keep", "it names no series of " + file.path() + ". List some, or remove the file.");
        }
        String prefix = file.prefix().orElse("");
        return Dataset.of(
                table.dates(),
                table.series().stream()
                        .filter(series -> kept.contains(series.name()) || renamed.containsKey(series.name()))
                        .map(series -> series.named(renamed.getOrDefault(series.name(), prefix + series.name())))
                        .toList());
    }

    private static Dataset underFormerNames(Dataset table, Mentions analysis) {
        Set<String> taken = new HashSet<>(table.names());
        List<Series> all = new ArrayList<>();
        for (Series series : table.series()) {
            List<String> used = series.formerNames().stream()
                    .filter(analysis::has)
                    .filter(taken::add)
                    .toList();
            if (used.isEmpty() || analysis.has(series.name())) {
                all.add(series);
            }
            used.forEach(former -> all.add(series.named(former)));
        }
        return Dataset.of(table.dates(), all);
    }
}
