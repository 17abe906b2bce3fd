package org.svarkit.data.stata;

import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.svarkit.api.data.Period;

/** Stata's dates, which count periods from the start of 1960 and are marked by their display format. */
final class StataDates {

    private static final Pattern FORMAT = Pattern.compile("%-?(?:t([a-zC])|(d))");
    private static final LocalDate EPOCH = LocalDate.of(1960, 1, 1);
    private static final double DAY = 86_400_000;
    /** The months that followed a leap second, which %tC counts. */
    private static final List<LocalDate> AFTER_LEAPS = IntStream.of(
                    197207, 197301, 197401, 197501, 197601, 197701, 197801, 197901, 198001, 198107, 198207, 198307,
                    198507, 198801, 199001, 199101, 199207, 199307, 199407, 199601, 199707, 199901, 200601, 200901,
                    201207, 201507, 201701)
            .mapToObj(month -> LocalDate.of(month / 100, month % 100, 1))
            .toList();

    private StataDates() {}

    /** The letter after %t; empty if the format is not a date's. */
    static String unit(String format) {
        Matcher match = FORMAT.matcher(format);
        return match.lookingAt() ? match.group(match.group(1) != null ? 1 : 2) : "";
    }

    /** The date as text. Years, business days and generic periods stay numbers. */
    static Object cell(double value, String unit) {
        double count =
                Math.floor(unit.equals("c") ? value / DAY : unit.equals("C") ? withoutLeaps(value) / DAY : value);
        if (unit.isEmpty() || Math.abs(count) > 1e6) {
            return value;
        }
        int periods = (int) count;
        return switch (unit) {
            case "h" -> Period.half(1960, 1).plus(periods).toString();
            case "q" -> Period.quarter(1960, 1).plus(periods).toString();
            case "m" -> Period.month(1960, 1).plus(periods).toString();
            case "w" ->
                EPOCH.plusYears(Math.floorDiv(periods, 52))
                        .plusWeeks(Math.floorMod(periods, 52))
                        .toString();
            case "d", "c", "C" -> EPOCH.plusDays(periods).toString();
            default -> value;
        };
    }

    private static double withoutLeaps(double milliseconds) {
        double plain = milliseconds;
        for (LocalDate day : AFTER_LEAPS) {
            plain -= plain >= (day.toEpochDay() - EPOCH.toEpochDay()) * DAY ? 1000 : 0;
        }
        return plain;
    }
}
