package org.svarkit.engine.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.engine.options.RecordType;

/** The options of a step as the user wrote them. It tells a choice from a default, so that an idle choice gets a warning. */
public final class GivenOptions {
    private final Map<?, ?> given;
    private final Record bound;
    private final Function<Map<?, ?>, Record> binding;

    /** @param binding makes the method's completed options from such keys */
    GivenOptions(Map<?, ?> given, Record bound, Function<Map<?, ?>, Record> binding) {
        this.given = given;
        this.bound = bound;
        this.binding = binding;
    }

    /** The warnings for choices whose {@link Option#onlyWith} does not hold. */
    public List<String> idle() {
        return new RecordType(bound.getClass())
                .idle(bound).entrySet().stream()
                        .filter(idle -> isChosen(idle.getKey()))
                        .map(idle -> message(idle.getKey(), "it counts only if " + idle.getValue()))
                        .toList();
    }

    /** The warnings for an option that the method cannot use: its own of this name, or else those of nested steps. */
    public List<String> ignored(String option, String reason) {
        List<String> path = List.of(option.split("\\."));
        Stream<List<String>> paths = new RecordType(bound.getClass()).keys().contains(path.get(0))
                ? Stream.of(path)
                : pathsTo(option, given);
        return paths.filter(this::isChosen).map(found -> message(found, reason)).toList();
    }

    private static String message(List<String> path, String reason) {
        return "'" + String.join(".", path) + "' has no effect, because " + reason
                + ". Remove what has no effect, or change the analysis so that it counts.";
    }

    /** A key that repeats what the method would fill in, as in an analysis stored with its results, is no choice. */
    private boolean isChosen(List<String> path) {
        Map<?, ?> rest = without(given, path);
        if (rest.equals(given)) {
            return false;
        }
        try {
            RecordType type = new RecordType(bound.getClass());
            return !type.write(binding.apply(rest)).equals(type.write(bound));
        } catch (InputException needed) {
            return true;
        }
    }

    private static Map<?, ?> without(Map<?, ?> keys, List<String> path) {
        Map<Object, Object> rest = new LinkedHashMap<>(keys);
        if (path.size() == 1) {
            rest.remove(path.get(0));
        } else if (keys.get(path.get(0)) instanceof Map<?, ?> inner) {
            rest.put(path.get(0), without(inner, path.subList(1, path.size())));
        }
        return rest;
    }

    private static Stream<List<String>> pathsTo(String option, Map<?, ?> keys) {
        return keys.entrySet().stream()
                .flatMap(entry -> option.equals(entry.getKey())
                        ? Stream.of(List.of(option))
                        : entry.getValue() instanceof Map<?, ?> inner
                                ? pathsTo(option, inner)
                                        .map(path -> Stream.concat(
                                                        Stream.of(entry.getKey().toString()), path.stream())
                                                .toList())
                                : Stream.empty());
    }
}
