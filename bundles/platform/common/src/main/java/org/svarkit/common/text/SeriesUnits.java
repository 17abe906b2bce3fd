package org.svarkit.common.text;

import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

/** The units of series: those that the key {@code units} states, or else those that a formula such as 100 * log(x) implies. */
public record SeriesUnits(Wording wording) {
    private static final Pattern UNIT_IN_LABEL = Pattern.compile("(, %.*| \\(%.*\\)|, 100 log)$");
    private static final String ONE_CALL = "\\([^()]*\\)";

    /** The unit of the series' values; empty if it is not known, or if the label says it. */
    public String ofLevel(String series) {
        return stated(series)
                .orElseGet(() -> !name(series).equals(wording.series(series))
                        ? ""
                        : isLogLevel(series)
                                ? "100 × log"
                                : !isGrowthRate(series)
                                        ? ""
                                        : formula(series).startsWith("100*")
                                                ? "per cent"
                                                : isAnnualised(series) ? "per cent a year" : "");
    }

    /** The unit of a response; empty if it is not known. */
    public String ofChange(String series) {
        if (wording.cumulated().contains(series)) {
            return isGrowthRate(series) && formula(series).startsWith("100*") ? "per cent" : "";
        }
        String unit =
                name(series).equals(wording.series(series)) || stated(series).isPresent() ? ofLevel(series) : "%";
        return isLogLevel(series) ? "per cent" : unit.matches("(?is)(%|per ?cent\\b).*") ? "percentage points" : unit;
    }

    /** The label without the unit at its end, as in "Inflation, % a year" or "GDP, 100 log", for a sentence that gives its own. */
    public String name(String series) {
        return UNIT_IN_LABEL.matcher(wording.series(series)).replaceFirst("");
    }

    /** Differences of such a series are in per cent, and its values mean little. */
    public boolean isLogLevel(String series) {
        return formula(series).matches("100\\*log" + ONE_CALL)
                || wording.series(series).endsWith(", 100 log");
    }

    private boolean isGrowthRate(String series) {
        return formula(series).matches("\\d+\\*dlog\\([^(),]*\\)");
    }

    private boolean isAnnualised(String series) {
        return (formula(series).startsWith("400*") && wording.period().equals("quarter"))
                || (formula(series).startsWith("1200*") && wording.period().equals("month"));
    }

    private Optional<String> stated(String series) {
        return entry("units", series);
    }

    private String formula(String series) {
        return entry("data.series", series).orElse("").replace(" ", "");
    }

    private Optional<String> entry(String key, String series) {
        return wording.results().analysis().get(key).orElse(null) instanceof Map<?, ?> entries
                        && entries.get(series) instanceof String text
                ? Optional.of(text)
                : Optional.empty();
    }
}
