package org.svarkit.engine.draws;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;
import org.svarkit.api.draws.Search;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;

/** Says what a search for admissible models found. */
final class SearchReport {
    private static final int MOST_NAMED = 3;

    private SearchReport() {}

    static Findings of(Search search) {
        Findings findings = Findings.EMPTY
                .with("tried", search.tried())
                .with("admissible", search.admissible())
                .with("acceptance_rate", (double) search.admissible() / search.tried());
        List<Map.Entry<String, Long>> ranked = ranked(search);
        return ranked.isEmpty()
                ? findings
                : findings.with(
                        "rejections",
                        LabelledArray.of(
                                        ranked.stream()
                                                .mapToDouble(entry -> (double) entry.getValue() / search.tried())
                                                .toArray(),
                                        new Axis(
                                                "restriction",
                                                ranked.stream()
                                                        .map(Map.Entry::getKey)
                                                        .toList()))
                                .shownAs(
                                        Chart.TABLE,
                                        "Share of the candidates that each restriction was the first to reject"));
    }

    /** @param verdict the scheme's own findings at the estimate */
    static String shortfall(Search search, String verdict) {
        String most = ranked(search).stream()
                .limit(MOST_NAMED)
                .map(entry -> String.format(
                        Locale.ROOT, "%s (%.3g%%)", entry.getKey(), 100.0 * entry.getValue() / search.tried()))
                .collect(Collectors.joining("; "));
        return "The search stopped at its budget: "
                + (search.admissible() == 0 ? "none" : "only " + search.admissible()) + " of "
                + search.tried() + " candidates met the restrictions."
                + (most.isEmpty() ? "" : " These rejected most: " + most + ".")
                + (verdict.isEmpty() ? "" : " " + verdict) + " Relax a restriction, or raise the budget.";
    }

    private static List<Map.Entry<String, Long>> ranked(Search search) {
        return search.rejections().entrySet().stream()
                .sorted(Map.Entry.<String, Long>comparingByValue().reversed().thenComparing(Map.Entry.comparingByKey()))
                .toList();
    }
}
