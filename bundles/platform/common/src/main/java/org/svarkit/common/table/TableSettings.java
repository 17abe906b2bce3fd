package org.svarkit.common.table;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.common.excerpt.ArraySelection;
import org.svarkit.common.excerpt.Captions;

/** An entry of {@code tables}. */
public record TableSettings(
        @Option("Names the table's files and its sheet.") String name,

        @Option("An output's name, or a path in the results such as identification/impact.")
        String array,

        @Option(value = "The files to write.", byDefault = "[\"csv\"]", common = true)
        List<Format> formats,

        @Option(value = "What to show.", inline = true) ArraySelection selection,

        @Option(value = "The words around it.", inline = true)
        Captions captions,

        @Option("The axes that run down, the outermost first. Default: all that do not run across.")
        Optional<List<String>> rows,

        @Option("The axes that run across. Default: the last.")
        Optional<List<String>> columns,

        @Option(value = "The number of decimals.", byDefault = "2", min = 0, max = 12, common = true)
        int decimals,

        @Option(
                value = "Whether to show bands: those of 'levels', or else the widest.",
                byDefault = "false",
                common = true)
        boolean bands,

        @Option(value = "Turns quarters or months into whole years, by their mean, sum or last value.", common = true)
        Optional<Annual> annual) {
    /** A kind of file. */
    public enum Format {
        CSV,
        XLSX,
        LATEX;

        /** The method that writes it. */
        public String exporter() {
            return this == CSV ? "table-csv" : name().toLowerCase(Locale.ROOT);
        }
    }

    /** How a year's values become one. */
    public enum Annual {
        MEAN,
        SUM,
        LAST
    }

    public TableSettings {
        Captions.requireFileName(name);
        if (name.matches("(?i)results|tables")) {
            throw new InputException("name", "'" + name + "' names a workbook of SvarKit's own. Choose another name.");
        }
        if ((bands || !selection.levels().orElse(List.of()).isEmpty())
                && annual.filter(rule -> rule != Annual.LAST).isPresent()) {
            throw new InputException(
                    "annual",
                    "the band of a year's mean or sum does not follow from those of its dates. Give the output \"frequency\": \"annual\", which forms years in each draw, or show no bands.");
        }
        Names.requireDistinct(
                "columns",
                Stream.concat(rows.stream(), columns.stream())
                        .flatMap(List::stream)
                        .toList());
    }
}
