package org.svarkit.data.table;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The headings by which publishers and programs mark their columns. */
final class Headings {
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

    private Headings() {}

    static String plain(String heading) {
        return NOT_A_LETTER.matcher(heading.toLowerCase(Locale.ROOT)).replaceAll("");
    }

    static boolean isDate(String heading) {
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
