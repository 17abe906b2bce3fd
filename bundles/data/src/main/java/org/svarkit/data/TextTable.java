package org.svarkit.data;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;

/** Rows of text cells, the first of which names the columns. */
record TextTable(List<Row> rows) {
    private static final Set<String> DATE_HEADINGS = Set.of("", "date", "dates", "period", "time", "year", "obs");
    private static final Set<String> MISSING = Set.of("", "NA", "NaN", "nan", ".");
    private static final Pattern NUMBER = Pattern.compile("[-+]?(\\d++\\.?\\d*+|\\.\\d++)([eE][-+]?\\d++)?");
    private static final int MOST_DATES = 1_000_000;

    record Row(long line, List<String> cells) {}

    Dataset toDataset() {
        if (rows.size() < 2) {
            throw new InputException("it has no data. It needs a row of names, then one row for each date.");
        }
        List<String> names = rows.get(0).cells();
        List<Row> body = rows.subList(1, rows.size());
        if (names.size() == 1 && (names.get(0).contains(";") || names.get(0).contains("\t"))) {
            throw new InputException("its columns are separated by semicolons or tabs. Save it with commas.");
        }
        if (names.stream().skip(names.size() > 1 ? 1 : 0).allMatch(NUMBER.asMatchPredicate())) {
            throw new InputException(
                    "line " + rows.get(0).line() + " holds numbers, not names. Add a row that names the series.");
        }
        for (Row row : body) {
            if (row.cells().size() != names.size()) {
                throw new InputException(
                        "line " + row.line() + " has " + row.cells().size() + " cells, but there are " + names.size()
                                + " names. Look for a stray or missing comma; decimals need a point.");
            }
        }
        String corner = body.get(0).cells().get(0);
        boolean dated = DATE_HEADINGS.contains(names.get(0).toLowerCase(Locale.ROOT))
                || !(NUMBER.matcher(corner).matches() || MISSING.contains(corner));
        List<Period> dates =
                dated ? dates(body) : Timeline.from(Period.row(1), body.size()).toList();
        Timeline timeline = Timeline.covering(dates);
        List<Series> series = new ArrayList<>();
        for (int column = dated ? 1 : 0; column < names.size(); column++) {
            double[] values = new double[timeline.size()];
            Arrays.fill(values, Double.NaN);
            for (int i = 0; i < body.size(); i++) {
                values[timeline.indexOf(dates.get(i))] = number(body.get(i), column, names.get(column));
            }
            if (!names.get(column).isEmpty() || !Arrays.stream(values).allMatch(Double::isNaN)) {
                series.add(new Series(names.get(column), timeline, values));
            }
        }
        return Dataset.of(timeline, series);
    }

    private static List<Period> dates(List<Row> body) {
        Map<Period, Long> lines = new LinkedHashMap<>();
        Period first = null;
        for (Row row : body) {
            String text = row.cells().get(0);
            Period date = Period.parse(text)
                    .orElseThrow(() -> new InputException("line " + row.line() + ": '" + text
                            + "' is not a date. Write dates as 1979, 1979Q3, 1979-10 or 1979-10-06."));
            first = first == null ? date : first;
            if (date.frequency() != first.frequency() || Math.abs(date.ordinal() - first.ordinal()) > MOST_DATES) {
                throw new InputException("line " + row.line() + ": the date " + text
                        + " does not go with the first one, " + first + ". Use one frequency throughout.");
            }
            Long earlier = lines.put(date, row.line());
            if (earlier != null) {
                throw new InputException("the date " + date + " is on lines " + earlier + " and " + row.line()
                        + ". Keep one row for each date.");
            }
        }
        return List.copyOf(lines.keySet());
    }

    private static double number(Row row, int column, String name) {
        String text = row.cells().get(column);
        if (MISSING.contains(text)) {
            return Double.NaN;
        }
        double value = NUMBER.matcher(text).matches() ? Double.parseDouble(text) : Double.NaN;
        if (!Double.isFinite(value)) {
            throw new InputException("line " + row.line() + ", series '" + name + "': '" + text
                    + "' is not a number. Correct it, or leave the cell empty if the value is missing.");
        }
        return value;
    }
}
