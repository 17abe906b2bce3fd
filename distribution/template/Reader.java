package @package@;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.DataReader;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;

/** Reads a text file whose first line is "# @method@" and whose other lines are such as "1979Q3 gdp 2.5". */
@Component(service = DataReader.class, property = Method.NAME + "=@method@")
public final class @class@ implements DataReader<NoOptions> {
    private static final String HEADER = "# @method@";

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Reads lines of a date, a series and a value.",
                "This plugin",
                "{\"method\": \"@method@\"}");
    }

    /** The surest reader gets the file, so claim only what is yours. */
    @Override
    public Recognition recognise(String fileName, byte[] head) {
        return new String(head, StandardCharsets.UTF_8).startsWith(HEADER) ? Recognition.CERTAIN : Recognition.NO;
    }

    @Override
    public Dataset read(Path file, NoOptions options, RunContext context) throws IOException {
        List<String> lines = new String(Files.readAllBytes(file), StandardCharsets.UTF_8).lines().toList();
        Map<String, Map<Period, Double>> values = new LinkedHashMap<>();
        for (int line = 1; line < lines.size(); line++) {
            try {
                add(lines.get(line), values);
            } catch (InputException refusal) {
                throw new InputException("line " + (line + 1) + ": " + refusal.getMessage());
            }
        }
        List<Period> all = values.values().stream().flatMap(series -> series.keySet().stream()).toList();
        if (all.stream().map(Period::frequency).distinct().count() != 1) {
            throw new InputException("the file must have dates, all of one frequency.");
        }
        Timeline dates = Timeline.covering(all);
        return Dataset.of(
                dates,
                values.keySet().stream()
                        .map(name -> Series.of(name, dates, row -> values.get(name).getOrDefault(dates.get(row), Double.NaN)))
                        .toList());
    }

    private static void add(String line, Map<String, Map<Period, Double>> values) {
        if (line.isBlank()) {
            return;
        }
        String[] cells = line.strip().split("\\s+");
        if (cells.length != 3 || !cells[2].matches("-?\\d+(\\.\\d*)?([eE][-+]?\\d+)?")) {
            throw new InputException("write a date, a series and a number, as in: 1979Q3 gdp 2.5");
        }
        if (values.computeIfAbsent(cells[1], name -> new HashMap<>()).put(Period.of(cells[0]), Double.valueOf(cells[2])) != null) {
            throw new InputException(cells[1] + " has a value in " + cells[0] + " already. Keep one.");
        }
    }
}
