package org.svarkit.data.table;

import java.util.regex.Pattern;

/** The letters and stars that publishers put beside a value or a date, as in 106.7 p for a provisional one. */
final class Flags {

    /** Eurostat's letters after a blank; any in brackets; stars; and estimated, provisional or revised right after decimals. */
    private static final Pattern FLAG = Pattern.compile(
            "(?: (?!bn$)[bcdefinprsuz]{1,4}| [EPR]| ?\\([a-zA-Z]{1,2}\\)| ?\\[[a-zA-Z]{1,2}]| ?[*†]{1,3}|(?<=[.,]\\d{1,9})[prEPR])$");

    private static final Pattern MISSING = Pattern.compile(": ?[a-z@|A-Z]{1,4}|\\[[cuwxz]]");
    private static final int LONGEST = 40;

    private Flags() {}

    static String without(String text) {
        return text.isEmpty() || text.length() > LONGEST || Character.isDigit(text.charAt(text.length() - 1))
                ? text
                : FLAG.matcher(text).replaceFirst("");
    }

    /** A date without its flag; any other text as it is. */
    static String date(String text) {
        String bare = without(text);
        return !bare.equals(text) && !Stamp.isDate(text) && (NumericDates.isYear(bare) || Stamp.isDate(bare))
                ? bare
                : text;
    }

    /** Whether it says why there is no value, as ": c" does for a confidential one. */
    static boolean isMissing(String text) {
        return (text.startsWith(":") || text.startsWith("["))
                && MISSING.matcher(text).matches();
    }
}
