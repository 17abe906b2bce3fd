package org.svarkit.engine.sweep;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.run.Analysis;

/** The cells of a sweep: the analysis under every combination of the alternatives. */
public final class SweepGrid {
    public static final String KEY = "sweep";

    private static final int MOST_CELLS = 1000;
    private static final int LONGEST_LABEL = 32;

    public record Cell(String label, Analysis analysis) {}

    private SweepGrid() {}

    /** The last key varies fastest. */
    public static List<Cell> of(Analysis analysis, Map<String, Object> alternatives) {
        if (alternatives.isEmpty()) {
            throw new InputException(KEY, "give a key and its alternatives, as in {\"model.lags\": [2, 4, 8]}.");
        }
        List<Cell> cells = List.of(new Cell("", analysis.without(KEY)));
        for (Map.Entry<String, Object> key : alternatives.entrySet()) {
            String path = key.getKey();
            Names.indexOf(
                    KEY,
                    "key",
                    path.split("\\.", -1)[0],
                    List.of("data", "model", "identification", "inference", "outputs", "seed"));
            Map<String, Object> values = labelled(path, key.getValue());
            if ((long) cells.size() * values.size() > MOST_CELLS) {
                throw new InputException(KEY, "this has more than " + MOST_CELLS + " combinations. Split it.");
            }
            cells = cells.stream()
                    .flatMap(cell -> values.entrySet().stream()
                            .map(value -> new Cell(
                                    (cell.label().isEmpty() ? "" : cell.label() + ", ") + value.getKey(),
                                    cell.analysis().with(path, value.getValue()))))
                    .toList();
        }
        Names.requireDistinct(KEY, cells.stream().map(Cell::label).toList());
        return cells;
    }

    private static Map<String, Object> labelled(String path, Object given) {
        Map<String, Object> values = new LinkedHashMap<>();
        if (given instanceof Map<?, ?> named && !named.containsKey("method")) {
            named.forEach((label, value) -> values.put(label.toString(), value));
        } else if (given instanceof List<?> list) {
            String name = path.substring(path.lastIndexOf('.') + 1);
            List<String> texts = list.stream()
                    .map(value -> value instanceof Map ? text(value) : name + " " + text(value))
                    .toList();
            boolean tell = new HashSet<>(texts).size() == texts.size()
                    && texts.stream().allMatch(text -> !text.isEmpty() && text.length() <= LONGEST_LABEL);
            IntStream.range(0, list.size())
                    .forEach(i -> values.put(tell ? texts.get(i) : name + " " + (i + 1), list.get(i)));
        }
        if (values.isEmpty()) {
            throw new InputException(
                    KEY + "." + path,
                    "list the alternatives, as in [2, 4], or name each, as in {\"short\": 2, \"long\": 4}.");
        }
        return values;
    }

    private static String text(Object value) {
        if (value instanceof Map<?, ?> step) {
            return Objects.toString(step.get("method"), "");
        }
        return value instanceof List<?> items
                ? items.stream().map(SweepGrid::text).collect(Collectors.joining(" "))
                : value.toString();
    }
}
