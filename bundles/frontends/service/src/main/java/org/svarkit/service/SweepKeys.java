package org.svarkit.service;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;

/** What each cell of a sweep has for each swept key, in the order of {@code sweep/cells}, where the last key varies fastest. */
final class SweepKeys {
    private SweepKeys() {}

    static Optional<Object> of(Results results) {
        if (!(results.analysis().get("sweep").orElse(null) instanceof Map<?, ?> sweep
                && results.findings().find("sweep/cells").orElse(null) instanceof LabelledArray overview)) {
            return Optional.empty();
        }
        int cells = overview.axes().get(0).size();
        Map<Object, Object> columns = new LinkedHashMap<>();
        int repeats = cells;
        for (Map.Entry<?, ?> key : sweep.entrySet()) {
            List<?> names = names(key.getValue());
            repeats = Math.max(1, repeats / names.size());
            int each = repeats;
            columns.put(
                    key.getKey(),
                    IntStream.range(0, cells)
                            .mapToObj(cell -> names.get(cell / each % names.size()))
                            .toList());
        }
        return Optional.of(columns);
    }

    /** The user's names; else the values, as far as they can be told apart in one word or number; else positions from 1. */
    private static List<?> names(Object alternatives) {
        if (!(alternatives instanceof List<?> list)) {
            return List.copyOf(((Map<?, ?>) alternatives).keySet());
        }
        List<Object> names = list.stream().map(SweepKeys::name).toList();
        return new HashSet<>(names).size() == names.size()
                ? names
                : IntStream.rangeClosed(1, names.size()).boxed().toList();
    }

    private static Object name(Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(item -> name(item).toString()).collect(Collectors.joining(" "));
        }
        return value instanceof Map<?, ?> step ? Objects.toString(step.get("method"), "") : value;
    }
}
