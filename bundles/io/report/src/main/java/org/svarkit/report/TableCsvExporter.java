package org.svarkit.report;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.result.Results;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.table.ChosenTable;
import org.svarkit.common.table.TableSettings;
import org.svarkit.common.text.Numbers;

/** Writes the user's tables as CSV, laid out as they are printed. */
@Component(service = Exporter.class, property = Method.NAME + "=table-csv")
public final class TableCsvExporter implements Exporter<Publication.Extent> {
    @Override
    public Description<Publication.Extent> description() {
        return new Description<>(
                Publication.Extent.class,
                "Writes each entry of 'tables' as a CSV file, with its rows, columns and decimals.",
                "RFC 4180",
                "{\"method\": \"table-csv\"}");
    }

    @Override
    public void export(Results results, Path folder, Publication.Extent extent) throws IOException {
        for (ChosenTable table : new Publication(results).tables(TableSettings.Format.CSV, extent)) {
            Files.writeString(
                    folder.resolve(table.options().name() + ".csv"),
                    table.grid().stream()
                            .map(row -> row.stream()
                                    .map(cell -> field(cell, table.options().decimals()))
                                    .collect(Collectors.joining(",", "", "\n")))
                            .collect(Collectors.joining()));
        }
    }

    private static String field(Object cell, int decimals) {
        return cell instanceof Double value
                ? (Double.isFinite(value) ? Numbers.fixed(value, decimals) : CsvExporter.number(value))
                : CsvExporter.field(cell.toString());
    }
}
