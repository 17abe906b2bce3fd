package org.svarkit.forecasts.round;

import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.svarkit.api.method.RunContext;

/** How a series becomes a growth rate, going by how the data define it. */
record GrowthRates(Nowcast.Growth growth, Form form, double logFactor) {

    private static final Pattern LOG = Pattern.compile("(?:([\\d.]+)\\*)?log\\(.*\\)(?:\\*([\\d.]+))?");
    private static final Pattern CHANGE = Pattern.compile(".*\\b(dlog|diff|lag|annual_growth)\\(.*");

    enum Form {
        LEVEL,
        LOG,
        AS_IT_IS
    }

    /** A change, a derived series, and a level that is not always positive stay as they are. */
    static GrowthRates of(String name, Nowcast.Growth growth, boolean isDerived, RunContext context) {
        String formula = context.analysis().get("data.series").orElse(null) instanceof Map<?, ?> all
                        && all.get(name) instanceof String text
                ? text.replaceAll("\\s", "")
                : "";
        if (growth == Nowcast.Growth.NONE
                || isDerived
                || context.data().get(name).differences() > 0
                || CHANGE.matcher(formula).matches()) {
            return new GrowthRates(growth, Form.AS_IT_IS, 1);
        }
        Matcher log = LOG.matcher(formula);
        if (log.matches()) {
            return new GrowthRates(
                    growth,
                    Form.LOG,
                    Stream.of(log.group(1), log.group(2))
                            .filter(Objects::nonNull)
                            .mapToDouble(Double::parseDouble)
                            .reduce(1, (a, b) -> a * b));
        }
        return new GrowthRates(
                growth,
                Arrays.stream(context.data().get(name).toArray()).anyMatch(value -> value <= 0)
                        ? Form.AS_IT_IS
                        : Form.LEVEL,
                1);
    }

    /** The periods back to the value that is compared. */
    int span(int periodsInAYear) {
        return growth == Nowcast.Growth.YEARLY ? periodsInAYear : 1;
    }

    /** In per cent: of logs their difference, and of levels the compounded change. */
    double of(double now, double before, int periodsInAYear) {
        int times = growth == Nowcast.Growth.ANNUALISED ? periodsInAYear : 1;
        return switch (form) {
            case AS_IT_IS -> now;
            case LOG -> 100 * times * (now - before) / logFactor;
            case LEVEL -> 100 * (Math.pow(now / before, times) - 1);
        };
    }

    String words(double value) {
        String number = rounded(value);
        return form == Form.AS_IT_IS
                ? number
                : "growth of " + number + "% "
                        + switch (growth) {
                            case ANNUALISED -> "at an annual rate";
                            case YEARLY -> "on a year earlier";
                            default -> "on the period before";
                        };
    }

    /** Three digits, and two decimals at least, so that the band of a level does not round away. */
    static String rounded(double value) {
        return String.format(Locale.ROOT, Math.abs(value) < 10 ? "%.3g" : "%.2f", value);
    }
}
