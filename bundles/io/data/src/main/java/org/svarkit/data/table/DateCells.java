package org.svarkit.data.table;

import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * Where a row has its date: in no cell, in one, or spread over a year, a season and perhaps a day.
 *
 * @param joint what to put between the year and a season that is a bare number: Q, M or a colon if that is open
 */
record DateCells(List<Integer> columns, String joint) {
    static final DateCells NONE = new DateCells(List.of(), "");

    static DateCells in(int column) {
        return new DateCells(List.of(column), "");
    }

    /** @param year that of the row before, for tables that write each year once */
    String text(Row row, String year) {
        if (columns.size() < 2) {
            return columns.isEmpty() ? "" : Flags.date(row.text(columns.get(0)));
        }
        String season = row.text(columns.get(1));
        if (season.isEmpty()) {
            return row.text(columns.get(0)).isEmpty() ? "" : row.text(columns.get(0)) + " ?";
        }
        String ownYear = row.text(columns.get(0)).isEmpty() ? year : row.text(columns.get(0));
        return columns.size() == 3
                ? ownYear + "-" + season + "-" + row.text(columns.get(2))
                : join(ownYear, season, joint);
    }

    static String join(String year, String season, String joint) {
        boolean bare = NumericDates.isNumber(season);
        return year + (bare ? joint + season.replaceFirst("[.,]0+$", "") : " " + season);
    }

    /** Whether these are the quarters or months that follow one another through some years. */
    static boolean areSeasons(List<String> years, List<String> seasons) {
        int inOrder = 0;
        int before = -9;
        String year = "";
        for (int i = 0; i < years.size(); i++) {
            year = years.get(i).isEmpty() ? year : years.get(i);
            int season = NumericDates.isYear(year)
                    ? Stamp.parse(join(year, seasons.get(i), ":"))
                            .map(Stamp::first)
                            .orElse(-9)
                    : -9;
            inOrder += season > 0 && before > 0 && Set.of(1, 3, 11).contains(Math.abs(season - before)) ? 1 : 0;
            before = season;
        }
        // Years that never repeat are annual dates, whatever stands beside them.
        boolean repeat = new HashSet<>(years).size() < years.size() || years.contains("");
        return repeat && inOrder > 0 && inOrder >= 0.9 * (years.size() - 1);
    }
}
