package org.svarkit.data.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The headings by which publishers and programs mark their columns. */
public final class Headings {
    private static final Set<String> DATE = Set.of(
            "date",
            "dates",
            "period",
            "periods",
            "time",
            "timeperiod",
            "observationdate",
            "sasdate",
            "refdate",
            "datetime",
            "timestamp",
            "obs",
            "yearmonth",
            "yearquarter",
            "yq",
            "ym",
            "qdate",
            "mdate",
            "datum",
            "zeit",
            "fecha",
            "periode",
            "période",
            "periodo");
    private static final Set<String> YEAR =
            Set.of("year", "years", "yr", "yyyy", "jahr", "année", "annee", "año", "anno", "ano");
    private static final Set<String> QUARTER = Set.of("quarter", "qtr", "quartal", "trimestre");
    private static final Set<String> MONTH = Set.of("month", "mm", "monat", "mois", "mes", "mese");
    private static final Pattern NOT_A_LETTER = Pattern.compile("[^\\p{L}\\d]");

    private static final Pattern NOTES = Pattern.compile(
            "(?i)((foot)?notes?|sources?|quellen?|anmerkungen|(symbol )?legend)\\s*(:|$)|[(\\[]?\\d\\d?[)\\]/](\\s|$)|[*†]");

    private Headings() {}

    static String plain(String heading) {
        return NOT_A_LETTER.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    public static boolean isDate(String heading) {
        return DATE.contains(plain(heading))
                || isYear(heading)
                || isQuarter(heading)
                || isMonth(heading)
                || isDay(heading);
    }

    static boolean isYear(String heading) {
        return YEAR.contains(plain(heading));
    }

    static boolean isQuarter(String heading) {
        return QUARTER.contains(plain(heading));
    }

    static boolean isMonth(String heading) {
        return MONTH.contains(plain(heading));
    }

    static boolean isDay(String heading) {
        return Set.of("day", "dd", "tag").contains(plain(heading));
    }

    /** The row of FRED-MD and FRED-QD that holds the transformation codes. */
    static boolean isTransform(String label) {
        return Set.of("transform", "tcode").contains(plain(label));
    }

    /** A remark on an observation, which does not tell one series from another. */
    static boolean isRemark(String heading) {
        return plain(heading).matches(".*(status|flag|note|comment|remark|conf|update|realtime|symbol).*");
    }

    /** A heading such as "Notes:", or the mark of a footnote such as "1)" or "*". */
    static boolean opensNotes(String text) {
        return NOTES.matcher(text).lookingAt();
    }

    /** A column of flags that belongs to the values beside it. */
    static boolean isFlags(String heading) {
        return plain(heading).matches(".*flags|(obs)?flag|flagcodes");
    }

    /** The heading of a column that names the series of a long table best. */
    public static boolean isKey(String heading) {
        return plain(heading).matches("(series|time|ts)?(key|id|code)|series|variable|ticker");
    }

    static boolean isProse(String text) {
        return text.length() > 10 && text.split(" ", 4).length > 2 && Cells.isText(text);
    }

    /** The heading of a column with each series' code. */
    static boolean isCode(String heading) {
        return plain(heading).matches("(time)?series(key|id|code)?|cdid|vector|mnemonic|ticker");
    }

    /** The fewest of these columns of labels that tell the rows apart as well as all of them do. */
    static List<String> distinguishing(List<List<String>> rows) {
        List<String> names = Collections.nCopies(rows.size(), "");
        long distinct = 1;
        for (int column = 0; column < rows.get(0).size(); column++) {
            List<String> longer = new ArrayList<>();
            for (int row = 0; row < rows.size(); row++) {
                longer.add((names.get(row).isEmpty() ? "" : names.get(row) + ".")
                        + rows.get(row).get(column));
            }
            int count = new HashSet<>(longer).size();
            if (count > distinct) {
                names = longer;
                distinct = count;
            }
        }
        return distinct == 1 && !rows.get(0).isEmpty()
                ? Collections.nCopies(rows.size(), rows.get(0).get(0))
                : names;
    }
}
