package org.svarkit.data.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.svarkit.data.table.TableOptions.Decimal;

/** Tells numbers and missing values from text. */
public final class Cells {
    private static final int LONGEST_NUMBER = 300;
    private static final int EXACT_DIGITS = 15;
    private static final double[] POWERS_OF_TEN = IntStream.rangeClosed(0, EXACT_DIGITS)
            .mapToDouble(n -> Math.pow(10, n))
            .toArray();
    private static final Set<String> MISSING = Set.of(
            "",
            ".",
            "..",
            "...",
            "…",
            "-",
            "--",
            "---",
            "–",
            "—",
            "−",
            ":",
            "?",
            "na",
            "n/a",
            "n.a.",
            "n.a",
            "(na)",
            "<na>",
            "nan",
            "nd",
            "n.d.",
            "nc",
            "null",
            "none",
            "missing",
            "\\n",
            "#n/a",
            "#n/a n/a",
            "#na",
            "#nv",
            "#n/d",
            "#n/b");
    private static final Pattern WITH_POINT = grammar('.', ',');
    private static final Pattern WITH_COMMA = grammar(',', '.');
    private static final Pattern UNIT = Pattern.compile("^([-+]?)[$€£¥] ?| ?[%$€£¥]$");

    /** Narrow and no-break spaces, and full-width signs. Not superscripts, which mark footnotes. */
    private static final Pattern ODD_FORMS = Pattern.compile("[\\p{Zs}！-～]");

    private Cells() {}

    /** Digits in groups of three, or in the Indian groups of two and three, or in none. */
    private static Pattern grammar(char decimal, char thousands) {
        return Pattern.compile("[-+]?(?:(?:[1-9]\\d{0,2}([" + thousands + " '’])(?:\\d{3}\\1)*\\d{3}|[1-9]\\d?(?:["
                + thousands + "]\\d\\d)+[" + thousands + "]\\d{3}|\\d++)(?:[" + decimal + "]\\d*+)?|[" + decimal
                + "]\\d++)(?:[eEdD][-+]?\\d++)?");
    }

    public static boolean isMissing(Object cell) {
        return cell instanceof String text
                && text.length() <= 8
                && (MISSING.contains(text.toLowerCase(Locale.ROOT)) || Flags.isMissing(text));
    }

    /** With either decimal mark. */
    public static boolean isNumber(Object cell) {
        return !Double.isNaN(number(cell, Decimal.POINT)) || !Double.isNaN(number(cell, Decimal.COMMA));
    }

    static boolean isText(Object cell) {
        return !isMissing(cell) && !isNumber(cell);
    }

    /** NaN if the cell is not a finite number with this decimal mark. */
    public static double number(Object cell, Decimal decimal) {
        if (cell instanceof Double number) {
            return Double.isFinite(number) ? number : Double.NaN;
        }
        String text = (String) cell;
        char mark = decimal == Decimal.POINT ? '.' : ',';
        long whole = 0;
        int digits = 0;
        int beforeMark = -1;
        boolean negative = text.startsWith("-");
        for (int i = negative ? 1 : 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter >= '0' && letter <= '9' && digits < EXACT_DIGITS) {
                whole = 10 * whole + letter - '0';
                digits++;
            } else if (letter == mark && beforeMark < 0) {
                beforeMark = digits;
            } else {
                return isPlain(text, mark) ? Double.parseDouble(text.replace(mark, '.')) : spelledOut(text, decimal);
            }
        }
        // Both operands are exact doubles, so the quotient is correctly rounded (Clinger 1990).
        double size = whole / POWERS_OF_TEN[beforeMark < 0 ? 0 : digits - beforeMark];
        return digits == 0 ? Double.NaN : negative ? -size : size;
    }

    /** Digits with at most a minus and a decimal mark, and too few to overflow. Most cells are, and need no pattern. */
    static boolean isPlain(String text, char mark) {
        int digits = 0;
        int marks = 0;
        for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
            char letter = text.charAt(i);
            if (letter >= '0' && letter <= '9') {
                digits++;
            } else if (letter != mark || ++marks > 1) {
                return false;
            }
        }
        return digits > 0 && digits < LONGEST_NUMBER;
    }

    private static double spelledOut(String cell, Decimal decimal) {
        if (cell.length() > LONGEST_NUMBER || Character.isLetter(cell.charAt(0))) {
            return Double.NaN;
        }
        Pattern grammar = decimal == Decimal.POINT ? WITH_POINT : WITH_COMMA;
        String text = cell;
        if (!grammar.matcher(text).matches()) {

            text = ODD_FORMS
                    .matcher(Flags.without(text))
                    .replaceAll(
                            odd -> Matcher.quoteReplacement(Normalizer.normalize(odd.group(), Normalizer.Form.NFKC)))
                    .replace('−', '-')
                    .replace('–', '-');
            text = text.endsWith("-") ? "-" + text.substring(0, text.length() - 1) : text;
            text = text.startsWith("(") && text.endsWith(")") ? "-" + text.substring(1, text.length() - 1) : text;
            text = UNIT.matcher(text).replaceAll("$1");
            if (!grammar.matcher(text).matches()) {
                return Double.NaN;
            }
        }
        StringBuilder plain = new StringBuilder(text.length());
        for (char letter : text.toCharArray()) {
            if (letter == (decimal == Decimal.POINT ? '.' : ',')) {
                plain.append('.');
            } else if (Character.isLetter(letter)) {
                plain.append('e');
            } else if (Character.isDigit(letter) || letter == '-') {
                plain.append(letter);
            }
        }
        double value = Double.parseDouble(plain.toString());
        return Double.isFinite(value) ? value : Double.NaN;
    }
}
