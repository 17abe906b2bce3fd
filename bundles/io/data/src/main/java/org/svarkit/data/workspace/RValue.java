package org.svarkit.data.workspace;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * An object of R, as far as data go. Functions, environments and the like have no content.
 *
 * @param numbers of a logical, integer or double vector, with NaN for NA
 * @param texts of a character vector or a symbol, with "" for NA
 * @param items of a list or a pairlist
 */
record RValue(double[] numbers, List<String> texts, List<RValue> items, Map<String, RValue> attributes) {

    static final RValue NULL = new RValue(new double[0], List.of(), List.of(), Map.of());

    static RValue of(double[] numbers) {
        return new RValue(numbers, List.of(), List.of(), Map.of());
    }

    static RValue ofTexts(List<String> texts) {
        return new RValue(new double[0], texts, List.of(), Map.of());
    }

    static RValue ofItems(List<RValue> items) {
        return new RValue(new double[0], List.of(), items, Map.of());
    }

    RValue with(Map<String, RValue> newAttributes) {
        return new RValue(numbers, texts, items, newAttributes);
    }

    RValue attribute(String name) {
        return attributes.getOrDefault(name, NULL);
    }

    boolean inherits(String type) {
        return attribute("class").texts().contains(type);
    }

    RValue item(int position) {
        return position < items.size() ? items.get(position) : NULL;
    }

    /** The items of a list under their names, or else their positions. */
    Map<String, RValue> byName() {
        List<String> names = attribute("names").texts();
        Map<String, RValue> named = new LinkedHashMap<>();
        IntStream.range(0, items.size())
                .forEach(i -> named.put(
                        i < names.size() && !names.get(i).isEmpty() && !named.containsKey(names.get(i))
                                ? names.get(i)
                                : Integer.toString(i + 1),
                        items.get(i)));
        return named;
    }
}
