package org.svarkit.common.excerpt;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Band;

/** The part of an array that a figure or table shows. */
public record ArraySelection(
        @Option(value = "The variables to show, in this order. Default: all.", common = true)
        Optional<List<String>> variables,

        @Option(value = "The shocks or components to show, in this order. Default: all.", common = true)
        Optional<List<String>> shocks,

        @Option(value = "The labels to show on any axis, such as {\"horizon\": [0, 4, 8]}.", byDefault = "{}")
        Map<String, List<Object>> select,

        @Option(value = "The first date or horizon. A forecast reaches back into the data.", common = true)
        Optional<Period> from,

        @Option(value = "The last date or horizon.", common = true)
        Optional<Period> to,

        @Option("The bands to show, of those that were computed; [] for none.")
        Optional<List<Double>> levels) {
    public static final ArraySelection ALL = new ArraySelection(
            Optional.empty(), Optional.empty(), Map.of(), Optional.empty(), Optional.empty(), Optional.empty());

    public ArraySelection {
        variables.ifPresent(names -> requireSome("variables", names));
        shocks.ifPresent(names -> requireSome("shocks", names));
        select.forEach((axis, labels) -> requireSome("select." + axis, labels));
        levels.ifPresent(given ->
                Band.checkLevels(given.stream().filter(level -> level != 1).toList()));
        new PeriodWindow(from, to).requireOrder();
    }

    private static void requireSome(String key, List<?> labels) {
        if (labels.isEmpty()) {
            throw new InputException(key, "the list is empty. Name at least one, or remove the key.");
        }
        Names.requireDistinct(key, labels.stream().map(Object::toString).toList());
    }
}
