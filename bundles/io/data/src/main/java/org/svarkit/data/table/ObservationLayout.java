package org.svarkit.data.table;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The columns of a table with a row for each observation, in a standard's order: SDMX-CSV 1 and 2, and the long
 * downloads of the ECB, the BIS, the OECD and Statistics Canada. Positions count from 0, and -1 is none.
 *
 * @param dimensions the columns whose codes tell the series apart
 * @param wording for each dimension, the column that puts its code in words
 * @param key the column with the code of the whole series
 * @param multiplier the column with the power of ten of the values
 */
record ObservationLayout(
        Row header,
        int time,
        int value,
        List<Integer> dimensions,
        List<Integer> wording,
        int key,
        int action,
        int multiplier) {

    private static final Set<String> NO_DIMENSIONS = Set.of(
            "STRUCTURE", "STRUCTURE_NAME", "ACTION", "OBS_KEY", "LAST UPDATE", "OBS_STATUS", "OBS_FLAG", "OBS_CONF");

    static Optional<ObservationLayout> find(List<Row> head, TableOptions options) {
        return head.stream()
                .takeWhile(row -> !ColumnLayout.hasNumber(row))
                .flatMap(row -> of(row, options).stream())
                .findFirst();
    }

    private static Optional<ObservationLayout> of(Row header, TableOptions options) {
        List<String> ids = IntStream.range(0, header.width())
                .mapToObj(column ->
                        header.text(column).replaceFirst("(?s)[:\\[].*", "").toUpperCase(Locale.ROOT))
                .toList();
        boolean canadian = ids.containsAll(List.of("REF_DATE", "UOM", "VALUE"));
        boolean oecd = ids.containsAll(List.of("TIME", "VALUE", "FLAG CODES"));
        int time = ids.indexOf(canadian ? "REF_DATE" : oecd ? "TIME" : "TIME_PERIOD");
        int value = ids.indexOf(canadian || oecd ? "VALUE" : "OBS_VALUE");
        if (time < 0
                || value < 0
                || options.unitColumn().isPresent()
                || options.transform()
                || options.dateColumn()
                        .filter(name -> !name.equals(header.text(time)))
                        .isPresent()) {
            return Optional.empty();
        }
        // With labels=name, a column of words follows each component's column of codes.
        boolean paired = ids.contains("STRUCTURE_NAME") || (oecd && ids.lastIndexOf("TIME") == time + 1);
        List<Integer> dimensions = new ArrayList<>();
        List<Integer> wording = new ArrayList<>();
        int end = canadian ? ids.indexOf("UOM") : oecd ? time : value;
        int column = 0;
        while (column < end) {
            String id = ids.get(column);
            boolean component = !NO_DIMENSIONS.contains(id) && !id.equals("STRUCTURE_ID") && !id.equals("SERIES_KEY");
            if (!NO_DIMENSIONS.contains(id)
                    && column != time
                    && !options.ignore().contains(header.text(column))) {
                dimensions.add(column);
                wording.add(paired && component ? column + 1 : column);
            }
            column += paired && component ? 2 : 1;
        }
        int key = Stream.of("SERIES_KEY", "KEY", "VECTOR")
                .mapToInt(ids::indexOf)
                .filter(at -> at >= 0)
                .findFirst()
                .orElse(-1);
        return Optional.of(new ObservationLayout(
                header,
                time,
                value,
                dimensions,
                wording,
                key,
                ids.indexOf("ACTION"),
                ids.indexOf(canadian ? "SCALAR_FACTOR" : "UNIT_MULT")));
    }

    /** With labels=both, a cell reads "DE: Germany". */
    String code(Row row, int column) {
        String text = row.text(column);
        int colon = header.text(column).contains(":") || column < 2 ? text.indexOf(": ") : -1;
        return colon < 0 || (column < 2 && !header.text(time).contains(":")) ? text : text.substring(0, colon);
    }

    String words(Row row, int dimension) {
        int column = wording.get(dimension);
        String text = row.text(column);
        String code = code(row, column);
        return code.equals(text) ? text : text.substring(code.length() + 2);
    }

    /** The columns by which release 0.1.0 named the series: those that no word in their heading made a remark. */
    List<Integer> formerKeys(Row first) {
        boolean sdmx = !header.text(value).equalsIgnoreCase("value");
        return IntStream.range(0, sdmx ? value : header.width())
                .filter(column -> column != time
                        && !Headings.isRemark(header.text(column))
                        && (sdmx || Cells.isText(first.cell(column))))
                .boxed()
                .sorted(Comparator.comparing(column -> !Headings.isKey(header.text(column))))
                .toList();
    }
}
