package org.svarkit.api.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;

/**
 * An immutable, ordered tree of what a step reports. Its leaves are numbers, words, truth values and labelled arrays;
 * a path joins keys with slashes, as in {@code responses/estimate}.
 */
public final class Findings {
    /** The tree to start from. */
    public static final Findings EMPTY = new Findings(Map.of());

    private final Map<String, Object> entries;

    private Findings(Map<String, Object> entries) {
        this.entries = Collections.unmodifiableMap(entries);
    }

    /** A tree of one array. */
    public static Findings of(String key, LabelledArray array) {
        return EMPTY.with(key, array);
    }

    /** Adds or replaces a whole number. */
    public Findings with(String path, long number) {
        return put(path, number);
    }

    /** Adds or replaces a number. */
    public Findings with(String path, double number) {
        return put(path, number);
    }

    /** Adds or replaces a truth value. */
    public Findings with(String path, boolean truth) {
        return put(path, truth);
    }

    /** Adds or replaces a text. */
    public Findings with(String path, String words) {
        return put(path, words);
    }

    /** Adds or replaces an array. */
    public Findings with(String path, LabelledArray array) {
        return put(path, array);
    }

    /** Adds or replaces a whole group; {@link #withAll} merges. */
    public Findings with(String path, Findings group) {
        return put(path, group);
    }

    /** Adds the other's entries. Groups under the same key are merged; other entries are replaced. */
    public Findings withAll(Findings other) {
        Map<String, Object> merged = new LinkedHashMap<>(entries);
        other.entries.forEach((key, value) -> merged.merge(
                key,
                value,
                (mine, theirs) -> mine instanceof Findings a && theirs instanceof Findings b ? a.withAll(b) : theirs));
        return new Findings(merged);
    }

    private Findings put(String path, Object value) {
        int slash = path.indexOf('/');
        Map<String, Object> more = new LinkedHashMap<>(entries);
        if (slash < 0) {
            more.put(path, value);
        } else {
            String key = path.substring(0, slash);
            Findings group = entries.get(key) instanceof Findings existing ? existing : EMPTY;
            more.put(key, group.put(path.substring(slash + 1), value));
        }
        return new Findings(more);
    }

    /** Values are {@code Long}, {@code Double}, {@code Boolean}, {@code String}, {@link LabelledArray} or {@code Findings}. */
    public Map<String, Object> entries() {
        return entries;
    }

    /** Whether it has no entries. */
    public boolean isEmpty() {
        return entries.isEmpty();
    }

    /** What stands at a path, of any of the types of {@link #entries}. */
    public Optional<Object> find(String path) {
        int slash = path.indexOf('/');
        if (slash < 0) {
            return Optional.ofNullable(entries.get(path));
        }
        return entries.get(path.substring(0, slash)) instanceof Findings group
                ? group.find(path.substring(slash + 1))
                : Optional.empty();
    }

    /** The number at a path; an {@link InputException} lists those there are. */
    public double number(String path) {
        return require(path, Number.class, "number").doubleValue();
    }

    /** The text at a path; an {@link InputException} lists those there are. */
    public String words(String path) {
        return require(path, String.class, "text");
    }

    /** The array at a path; an {@link InputException} lists those there are. */
    public LabelledArray array(String path) {
        return require(path, LabelledArray.class, "array");
    }

    /** The group at a path; an {@link InputException} lists those there are. */
    public Findings group(String path) {
        return require(path, Findings.class, "group");
    }

    /** The same tree with each array replaced by what the function makes of its path and itself, or left out. */
    public Findings mapArrays(BiFunction<String, LabelledArray, Optional<LabelledArray>> function) {
        return mapArrays("", function);
    }

    private Findings mapArrays(String prefix, BiFunction<String, LabelledArray, Optional<LabelledArray>> function) {
        Map<String, Object> mapped = new LinkedHashMap<>();
        entries.forEach((key, value) -> {
            if (value instanceof LabelledArray array) {
                function.apply(prefix + key, array).ifPresent(kept -> mapped.put(key, kept));
            } else {
                mapped.put(
                        key, value instanceof Findings group ? group.mapArrays(prefix + key + "/", function) : value);
            }
        });
        return new Findings(mapped);
    }

    /** Every array in the tree, by path. */
    public Map<String, LabelledArray> arrays() {
        Map<String, LabelledArray> arrays = new LinkedHashMap<>();
        collect("", LabelledArray.class, arrays);
        return arrays;
    }

    private <T> void collect(String prefix, Class<T> type, Map<String, T> found) {
        entries.forEach((key, value) -> {
            if (type.isInstance(value)) {
                found.put(prefix + key, type.cast(value));
            }
            if (value instanceof Findings group) {
                group.collect(prefix + key + "/", type, found);
            }
        });
    }

    private <T> T require(String path, Class<T> type, String what) {
        return find(path).filter(type::isInstance).map(type::cast).orElseThrow(() -> {
            Map<String, T> known = new LinkedHashMap<>();
            collect("", type, known);
            return new InputException(Names.unknown(what, path, known.keySet()));
        });
    }

    @Override
    public String toString() {
        return entries.toString();
    }
}
