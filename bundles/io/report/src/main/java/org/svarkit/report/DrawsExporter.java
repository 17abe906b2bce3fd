package org.svarkit.report;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.ArrayDraws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.text.FileNames;

/** Writes the draws behind the bands of some arrays as tidy tables, one draw at a time. */
@Component(service = Exporter.class, property = Method.NAME + "=draws")
public final class DrawsExporter implements Exporter<DrawsExporter.Options> {

    public record Options(
            @Option("The arrays: the name of an output, or a path in the results such as model/covariance.")
            List<String> arrays) {
        public Options {
            if (arrays.isEmpty()) {
                throw new InputException("arrays", "name at least one array, such as outputs/forecast/estimate.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Writes every draw of some arrays as a CSV file, with a column draw, one for each axis, and value.",
                "Wickham (2014)",
                "{\"method\": \"draws\", \"arrays\": [\"outputs/responses/estimate\", \"model/lag_coefficients\"]}");
    }

    @Override
    public List<String> draws(Options options) {
        return options.arrays().stream()
                .map(name -> name.contains("/") ? name : "outputs/" + name + "/estimate")
                .toList();
    }

    @Override
    public void export(Results results, Path folder, Options options) throws IOException {
        Map<String, String> names = FileNames.of(results);
        for (String path : draws(options)) {
            LabelledArray array = results.array(path);
            ArrayDraws draws = array.draws()
                    .orElseThrow(
                            () -> new InputException(
                                    "exports",
                                    "stored results hold no draws. Put the exporter 'draws' into the analysis, and run it again."));
            try (Writer out = Files.newBufferedWriter(folder.resolve(names.get(path) + ".draws.csv"))) {
                write(out, array, draws);
            }
        }
    }

    private static void write(Writer out, LabelledArray array, ArrayDraws draws) throws IOException {
        out.append("draw,")
                .append(fields(array.axes().stream().map(Axis::name).toList()))
                .append("value\n");
        List<String> labels = IntStream.range(0, array.size())
                .mapToObj(cell -> fields(array.labels(cell)))
                .toList();
        for (int draw = 0; draw < draws.count(); draw++) {
            String number = (draw + 1) + ",";
            double[] values = draws.draw(draw);
            for (int cell = 0; cell < values.length; cell++) {
                out.append(number)
                        .append(labels.get(cell))
                        .append(CsvExporter.number(values[cell]))
                        .append('\n');
            }
        }
    }

    private static String fields(List<String> texts) {
        return texts.stream().map(text -> CsvExporter.field(text) + ",").collect(Collectors.joining());
    }
}
