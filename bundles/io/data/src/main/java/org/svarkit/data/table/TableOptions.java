package org.svarkit.data.table;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;

/** The options that settle what a table leaves open. Each is found from the file unless it is given. */
public record TableOptions(
        @Option(
                "The sheet of a workbook, or the variable of a MATLAB or R file, by name or by position from 1. Default: the first that holds a table.")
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

        @Option(
                "The heading of the column that names each row's unit, such as its country, or a list of such headings.")
        Optional<Either<String, List<String>>> unitColumn,

        @Option("Which dates to read where a table mixes frequencies. Default: data.frequency, or else the highest.")
        Optional<Frequency> preferFrequency,

        @Option(
                value = "Whether to add up the rows that share a date, such as two announcements on one day.",
                byDefault = "false")
        boolean sumRepeats,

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
                Optional.empty(),
                Optional.empty(),
                false,
                0,
                List.of(),
                List.of(),
                List.of(),
                false,
                Map.of());
    }

    /** The position of the chosen sheet from 0, or else of the first. */
    public int sheetAmong(List<String> sheets, String noun) {
        int chosen = sheet.map(
                        given -> given.map(position -> position - 1, name -> Names.indexOf("", noun, name, sheets)))
                .orElse(0);
        if (chosen < 0 || chosen >= sheets.size()) {
            throw new InputException(
                    "it has no " + noun + " " + (chosen + 1) + ". Choose from: " + Names.list(sheets) + ".");
        }
        return chosen;
    }

    List<String> unitColumns() {
        return unitColumn.map(given -> given.map(List::of, several -> several)).orElse(List.of());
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
