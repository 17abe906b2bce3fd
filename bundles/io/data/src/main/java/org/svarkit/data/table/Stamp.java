package org.svarkit.data.table;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * What one cell says of a date, before the other cells of its column settle what it leaves open.
 *
 * @param year of two digits if it is below 100
 */
public record Stamp(Form form, int year, int first, int second) {
    /** What {@code first} and {@code second} stand for. */
    public enum Form {
        YEAR,
        HALF,
        QUARTER,
        MONTH,
        /** A week of ISO 8601. */
        WEEK,
        /** A quarter or a month, as in 1979:3. */
        SEASON,
        /** Month, then day. */
        DAY,
        /** Day and month in either order. */
        DAY_OR_MONTH
    }

    private static final int LONGEST = 48;
    private static final String GAP = "[-/.:_, ']{0,2}";
    private static final String YEAR = "(?<y>\\d{4}|\\d\\d)";
    private static final String NAME = "(?<n>\\p{L}{3,10})";
    private static final String DAY = "(?<b>\\d\\d?)(?:st|nd|rd|th)?";
    private static final Pattern TIME =
            Pattern.compile("[t ]\\d\\d?:\\d\\d(:\\d\\d(\\.\\d+)?)? ?([ap]m)? ?(z|utc|[-+]\\d\\d(:?\\d\\d)?)?$");
    private static final List<String> ROMAN = List.of("i", "ii", "iii", "iv");

    /** English, German, French, Spanish, Italian, Portuguese and Dutch; any start of three letters or more counts. */
    private static final List<String> MONTHS = List.of(
            " january januar jänner janvier enero gennaio janeiro januari",
            " february februar février fevrier febrero febbraio fevereiro februari",
            " march märz mrz mär mars marzo março maart mrt",
            " april avril abril aprile",
            " may mai mayo maggio maio mei",
            " june juni juin junio giugno junho",
            " july juli juillet julio luglio julho",
            " august août aout agosto augustus",
            " september septembre septiembre settembre setembro",
            " october oktober octobre octubre ottobre outubro",
            " november novembre noviembre novembro",
            " december dezember décembre decembre diciembre dicembre dezembro");

    /** Groups: y the year, a and b the two numbers, n the name of a month, r a Roman quarter. */
    private record Spelling(Form form, Pattern pattern, Set<String> groups) {
        Spelling(Form form, String pattern) {
            this(form, Pattern.compile(pattern), Set.copyOf(Arrays.asList(pattern.split("[<>]"))));
        }

        boolean has(String group) {
            return groups.contains(group);
        }
    }

    private static final List<Spelling> SPELLINGS = List.of(
            new Spelling(Form.QUARTER, YEAR + GAP + "(?:q|t|k|qtr|quarter) ?0?(?<a>[1-4])"),
            new Spelling(Form.MONTH, "(?<y>\\d{4})-(?<a>\\d\\d)"),
            new Spelling(Form.DAY, "(?<y>\\d{4})[-/. ](?<a>\\d\\d?)[-/. ](?<b>\\d\\d?)"),
            new Spelling(Form.DAY, "(?<b>\\d\\d?)\\. ?(?<a>\\d\\d?)\\. ?" + YEAR),
            new Spelling(Form.DAY_OR_MONTH, "(?<a>\\d\\d?)[-/](?<b>\\d\\d?)[-/]" + YEAR),
            new Spelling(Form.QUARTER, "(?:q|t|k|qtr|quarter) ?(?<a>[1-4])" + GAP + YEAR),
            new Spelling(Form.QUARTER, "(?<a>[1-4])(?:st|nd|rd|th|\\.)? ?(?:q|t|qtr|quarter|quartal)" + GAP + YEAR),
            new Spelling(Form.QUARTER, "(?<y>\\d{4})" + GAP + "(?<a>[1-4]) ?(?:q|/4)"),
            new Spelling(Form.QUARTER, "(?<y>\\d{4})" + GAP + "(?<r>iv|i{1,3})"),
            new Spelling(Form.MONTH, YEAR + GAP + "m(?<a>\\d\\d?)"),
            new Spelling(Form.MONTH, "m(?<a>\\d\\d?)[-/ ]" + YEAR),
            new Spelling(Form.SEASON, "(?<y>\\d{4})[-/:_ ](?<a>\\d\\d?)"),
            new Spelling(Form.SEASON, "(?<a>\\d\\d?)[-/](?<y>\\d{4})"),
            new Spelling(Form.MONTH, NAME + GAP + YEAR),
            new Spelling(Form.MONTH, "(?<y>\\d{4}|\\d\\d?)" + GAP + NAME + "\\.?"),
            new Spelling(Form.DAY, DAY + GAP + NAME + GAP + YEAR),
            new Spelling(Form.DAY, NAME + GAP + DAY + "[-/, ]{1,2}" + YEAR),
            new Spelling(Form.DAY, "(?<y>\\d{4})" + GAP + NAME + GAP + DAY),
            new Spelling(Form.HALF, "(?<y>\\d{4})" + GAP + "[hsb] ?(?<a>[12])"),
            new Spelling(Form.HALF, "[hs](?<a>[12])" + GAP + "(?<y>\\d{4})"),
            new Spelling(Form.WEEK, "(?<y>\\d{4})" + GAP + "w(?<a>\\d\\d?)"),
            new Spelling(Form.DAY, "(?<y>\\d{4})m(?<a>\\d\\d)d(?<b>\\d\\d)"),
            new Spelling(Form.YEAR, "(?<y>\\d{4})(?: \\[yr\\d{4}\\]|-?a1?)"));

    /** A date that is not written as a plain number. */
    public static Optional<Stamp> parse(String cell) {
        if (cell.length() < 4 || cell.length() > LONGEST || Cells.isPlain(cell, '.')) {
            return Optional.empty();
        }
        String text = cell.toLowerCase(Locale.ROOT).replace('\u00A0', ' ').replace('–', '-');
        text = text.contains(":") ? TIME.matcher(text).replaceFirst("") : text;
        for (Spelling spelling : SPELLINGS) {
            Matcher match = spelling.pattern().matcher(text);
            if (match.matches()) {
                int first = spelling.has("a")
                        ? Integer.parseInt(match.group("a"))
                        : spelling.has("n")
                                ? month(match.group("n"))
                                : spelling.has("r") ? ROMAN.indexOf(match.group("r")) + 1 : 1;
                int second = spelling.has("b") ? Integer.parseInt(match.group("b")) : 1;
                if (first >= 1
                        && first
                                <= (spelling.form() == Form.DAY_OR_MONTH
                                        ? 31
                                        : spelling.form() == Form.WEEK ? 53 : 12)) {
                    return Optional.of(new Stamp(spelling.form(), Integer.parseInt(match.group("y")), first, second));
                }
            }
        }
        return Optional.empty();
    }

    public static boolean isDate(Object cell) {
        return cell instanceof String text && parse(text).isPresent();
    }

    /** From 1; 0 if it names no month. */
    private static int month(String name) {
        return IntStream.range(0, 12)
                        .filter(month -> MONTHS.get(month).contains(" " + name))
                        .findFirst()
                        .orElse(-1)
                + 1;
    }

    Stamp inYear(int fullYear) {
        return new Stamp(form, fullYear, first, second);
    }
}
