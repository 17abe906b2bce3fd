package org.svarkit.spreadsheets;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.table.ChosenTable;
import org.svarkit.common.table.TableSettings;

/** Writes {@code results.xlsx}. Words go into cells as strings, so none can become a formula. */
@Component(service = Exporter.class, property = Method.NAME + "=xlsx")
public final class XlsxExporter implements Exporter<Publication.Extent> {
    private static final int ROWS_IN_A_SHEET = 1_000_000;
    private static final int ROWS_IN_MEMORY = 10_000;
    private static final int LONGEST_SHEET_NAME = 31;

    @Override
    public Description<Publication.Extent> description() {
        return new Description<>(
                Publication.Extent.class,
                "Writes results.xlsx: the warnings, the single numbers, and a sheet for each array. Each entry of 'tables' gets a workbook, and tables.xlsx has them all.",
                "ECMA-376",
                "{\"method\": \"xlsx\"}");
    }

    @Override
    public void export(Results results, Path folder, Publication.Extent extent) throws IOException {
        List<ChosenTable> tables = new Publication(results).tables(TableSettings.Format.XLSX, extent);
        for (ChosenTable table : tables) {
            TableWorkbook.write(List.of(table), folder.resolve(table.options().name() + ".xlsx"));
        }
        if (tables.size() > 1) {
            TableWorkbook.write(tables, folder.resolve("tables.xlsx"));
        }
        if (extent.all()) {
            writeArrays(results, folder);
        }
    }

    private static void writeArrays(Results results, Path folder) throws IOException {
        try (OutputStream stream = Files.newOutputStream(folder.resolve("results.xlsx"))) {
            Workbook workbook = new Workbook(stream, "SvarKit", null);
            List<List<Object>> contents = new ArrayList<>(List.of(List.of("result", "value or title", "sheet")));
            results.warnings().forEach(warning -> contents.add(List.of("warning", warning.message())));
            Map<String, LabelledArray> arrays = new LinkedHashMap<>();
            list("", results.findings(), contents, arrays);
            Worksheet first = workbook.newWorksheet("Contents");
            first.width(0, 48);
            first.width(1, 60);
            write(first, contents.size(), contents::get);
            for (Map.Entry<String, LabelledArray> named : arrays.entrySet()) {
                LabelledArray array = named.getValue();
                for (int from = 0; from < array.size(); from += ROWS_IN_A_SHEET) {
                    int offset = from - 1;
                    String name = from == 0
                            ? named.getKey()
                            : named.getKey().replaceFirst(" .*", " continued " + from / ROWS_IN_A_SHEET);
                    write(
                            workbook.newWorksheet(name),
                            1 + Math.min(ROWS_IN_A_SHEET, array.size() - from),
                            row -> row == 0 ? header(array) : row(array, offset + row));
                }
            }
            workbook.finish();
        }
    }

    /** Sheets are numbered, since their names must be short and distinct. */
    private static void list(
            String prefix, Findings findings, List<List<Object>> contents, Map<String, LabelledArray> arrays) {
        findings.entries().forEach((key, value) -> {
            String path = prefix + key;
            if (value instanceof Findings group) {
                list(path + "/", group, contents, arrays);
            } else if (value instanceof LabelledArray array) {
                String name = (arrays.size() + 1) + " "
                        + path.replaceFirst("^outputs/", "").replace('/', '.').replaceAll("[^\\w.-]", "_");
                name = name.substring(0, Math.min(name.length(), LONGEST_SHEET_NAME));
                arrays.put(name, array);
                contents.add(List.of(path, array.display().title(), name));
            } else {
                contents.add(List.of(path, value));
            }
        });
    }

    private static List<Object> header(LabelledArray array) {
        List<Object> cells =
                new ArrayList<>(array.axes().stream().map(Axis::name).toList());
        cells.add("value");
        for (Band band : array.bands()) {
            String level = BigDecimal.valueOf(band.level())
                    .movePointRight(2)
                    .stripTrailingZeros()
                    .toPlainString();
            cells.addAll(List.of("lower_" + level, "upper_" + level));
        }
        return cells;
    }

    private static List<Object> row(LabelledArray array, int cell) {
        List<Object> cells = new ArrayList<>();
        int[] positions = array.positions(cell);
        for (int i = 0; i < positions.length; i++) {
            cells.add(array.axes().get(i).labels().get(positions[i]));
        }
        cells.add(array.value(cell));
        array.bands().forEach(band -> cells.addAll(List.of(band.lower(cell), band.upper(cell))));
        return cells;
    }

    private static void write(Worksheet sheet, int rows, IntFunction<List<Object>> cellsOfRow) throws IOException {
        sheet.freezePane(0, 1);
        for (int row = 0; row < rows; row++) {
            List<Object> cells = cellsOfRow.apply(row);
            for (int column = 0; column < cells.size(); column++) {
                TableWorkbook.put(sheet, row, column, cells.get(column));
                if (row == 0) {
                    sheet.style(row, column).bold().set();
                }
            }
            if (row % ROWS_IN_MEMORY == ROWS_IN_MEMORY - 1) {
                sheet.flush();
            }
        }
        sheet.finish();
    }
}
