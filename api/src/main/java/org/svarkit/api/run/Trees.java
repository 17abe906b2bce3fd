package org.svarkit.api.run;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;

/** Immutable JSON-like trees: maps, lists, strings, booleans, longs and doubles. NaN stands for JSON's null. */
final class Trees {
    private Trees() {}

    static Map<String, Object> copyMap(Map<?, ?> map) {
        Map<String, Object> copy = new LinkedHashMap<>();
        map.forEach((key, value) -> copy.put(String.valueOf(key), copy(value)));
        return Collections.unmodifiableMap(copy);
    }

    static Object copy(@Nullable Object value) {
        if (value == null) {
            return Double.NaN;
        } else if (value instanceof Map<?, ?> map) {
            return copyMap(map);
        } else if (value instanceof Collection<?> list) {
            return list.stream().map(Trees::copy).toList();
        } else if (value instanceof Step step) {
            return step.keys();
        } else if (value instanceof Matrix matrix) {
            return IntStream.range(0, matrix.rows())
                    .mapToObj(i -> copy(matrix.row(i)))
                    .toList();
        } else if (value instanceof double[] numbers) {
            return Arrays.stream(numbers).boxed().toList();
        } else if (value instanceof Integer || value instanceof Long) {
            return ((Number) value).longValue();
        } else if (value instanceof Number number) {
            return number.doubleValue();
        } else if (value instanceof Boolean) {
            return value;
        } else if (value instanceof CharSequence || value instanceof Period || value instanceof Path) {
            return value.toString();
        }
        throw new InputException("an analysis cannot hold a " + value.getClass().getSimpleName()
                + ". Use numbers, words, lists, maps and steps.");
    }

    static Optional<Object> get(Object tree, List<String> path) {
        if (path.isEmpty()) {
            return Optional.of(tree);
        }
        Object child = null;
        if (tree instanceof Map<?, ?> map) {
            child = map.get(path.get(0));
        } else if (tree instanceof List<?> list && position(list, path.get(0)) >= 0) {
            child = list.get(position(list, path.get(0)));
        }
        return child == null ? Optional.empty() : get(child, path.subList(1, path.size()));
    }

    /** The tree with the value at the path replaced, or removed if it is null. */
    static Object set(Object tree, List<String> path, @Nullable Object value) {
        String key = path.get(0);
        Object child = path.size() == 1 ? value : set(opened(tree, key), path.subList(1, path.size()), value);
        if (tree instanceof List<?> list) {
            int position = position(list, key);
            if (position < 0) {
                throw new InputException(
                        "the list has no entry '" + key + "'. Use a step's name or a position from 0.");
            }
            List<Object> changed = new ArrayList<>(list);
            changed.remove(position);
            if (child != null) {
                changed.add(position, child);
            }
            return changed;
        }
        Map<Object, Object> changed = new LinkedHashMap<>(tree instanceof Map<?, ?> map ? map : Map.of());
        changed.compute(key, (same, old) -> child);
        return changed;
    }

    /** An entry of a list goes by its position or, if it is a step, by its name or else its method. */
    private static int position(List<?> list, String key) {
        for (int i = 0; i < list.size(); i++) {
            if (key.equals(Integer.toString(i))
                    || (list.get(i) instanceof Map<?, ?> step
                            && key.equals(step.get(step.containsKey("name") ? "name" : "method")))) {
                return i;
            }
        }
        return list.indexOf(key);
    }

    /** What is under the key, to be changed within. A step that was written as its name alone keeps its method. */
    private static Object opened(Object tree, String key) {
        Object child = get(tree, List.of(key)).orElse(Map.of());
        boolean isStep = tree instanceof List
                || List.of("model", "prior", "identification", "inference").contains(key);
        return isStep && child instanceof String method ? Map.of("method", method) : child;
    }
}
