package org.svarkit.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.text.FileNames;
import org.svarkit.common.text.Numbers;

/** Writes one tidy table for each array: a column for each axis, the value, and the ends of each band. */
@Component(
        service = Exporter.class,
        property = {Method.NAME + "=tidy-csv", Method.DEFAULT + "=true"})
public final class CsvExporter implements Exporter<NoOptions> {

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Writes each array as a CSV file with one row for each cell.",
                "Wickham (2014)",
                "{\"method\": \"tidy-csv\"}");
    }

    @Override
    public void export(Results results, Path folder, NoOptions options) throws IOException {
        for (Map.Entry<String, String> named : FileNames.of(results).entrySet()) {
            try (Writer out = Files.newBufferedWriter(folder.resolve(named.getValue() + ".csv"))) {
                write(out, results.array(named.getKey()));
            }
        }
    }

    private static void write(Writer out, LabelledArray array) throws IOException {
        StringBuilder line = new StringBuilder();
        array.axes().forEach(axis -> line.append(field(axis.name())).append(','));
        line.append("value");
        array.bands()
                .forEach(band -> line.append(",lower_")
                        .append(Numbers.percent(band.level()))
                        .append(",upper_")
                        .append(Numbers.percent(band.level())));
        out.append(line).append('\n');
        Map<String, String> fields = new HashMap<>();
        for (int cell = 0; cell < array.size(); cell++) {
            line.setLength(0);
            for (String label : array.labels(cell)) {
                line.append(fields.computeIfAbsent(label, CsvExporter::field)).append(',');
            }
            line.append(number(array.value(cell)));
            for (Band band : array.bands()) {
                line.append(',').append(number(band.lower(cell))).append(',').append(number(band.upper(cell)));
            }
            out.append(line).append('\n');
        }
    }

    static String number(double value) {
        return Double.isFinite(value) ? Double.toString(value) : Double.isNaN(value) ? "" : value > 0 ? "Inf" : "-Inf";
    }

    /** An apostrophe keeps a spreadsheet from running a name as a formula. */
    static String field(String text) {
        String safe = text.matches("(?s)(\\s*[=+@-]|[\t\r]).*") && !text.matches("-\\d+(\\.\\d+)?") ? "'" + text : text;
        return safe.matches("(?s).*[,;\t\"\r\n].*") ? '"' + safe.replace("\"", "\"\"") + '"' : safe;
    }
}
