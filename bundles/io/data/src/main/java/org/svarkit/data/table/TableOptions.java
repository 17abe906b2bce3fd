package org.svarkit.data.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;

/** The options that settle what a table leaves open. Each is found from the file unless it is given. */
public record TableOptions(
        @Option("The sheet of a workbook, by name or by position from 1. Default: the first that holds a table.")
        Optional<Either<Integer, String>> sheet,

        @Option("What separates the cells of a text file: one character, or tab or space.")
        Optional<String> delimiter,

        @Option("The encoding of a text file, such as windows-1250.")
        Optional<String> encoding,

        @Option("The decimal mark.") Optional<Decimal> decimal,

        @Option("Which comes first in dates such as 01/02/2000.")
        Optional<DateOrder> dateOrder,

        @Option(value = "The latest year that two digits can stand for. Default: 2049.", min = 1600, max = 9999)
        Optional<Integer> latestYear,

        @Option("Whether each series runs down a column or along a row.")
        Optional<SeriesIn> seriesIn,

        @Option("The heading of the column of dates, or none.")
        Optional<String> dateColumn,

        @Option(value = "The number of lines to pass over at the top.", byDefault = "0", min = 0)
        int skip,

        @Option(value = "Names for the series, in the file's order.", byDefault = "[]")
        List<String> names,

        @Option(value = "Series to leave out.", byDefault = "[]")
        List<String> ignore,

        @Option(value = "More spellings of a missing value, such as \"-999\".", byDefault = "[]")
        List<String> missing,

        @Option(value = "Whether to apply the transformation codes of FRED-MD and FRED-QD.", byDefault = "false")
        boolean transform,

        @Option(
                value = "Codes from 1 to 7 for some series, in place of the file's.",
                byDefault = "{}",
                min = 1,
                max = 7)
        Map<String, Integer> codes) {

    /** For a format that itself says where the dates are. */
    public static TableOptions withDateColumn(String heading) {
        return new TableOptions(
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.of(heading),
                0,
                List.of(),
                List.of(),
                List.of(),
                false,
                Map.of());
    }

    /** The decimal mark. */
    public enum Decimal {
        POINT,
        COMMA
    }

    /** The order of day and month. */
    public enum DateOrder {
        DAY_FIRST,
        MONTH_FIRST
    }

    /** The direction of a table. */
    public enum SeriesIn {
        COLUMNS,
        ROWS
    }
}
