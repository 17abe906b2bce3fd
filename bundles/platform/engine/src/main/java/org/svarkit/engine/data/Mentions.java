package org.svarkit.engine.data;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The names that some part of an analysis uses: as a key, as a value, or as a word in a formula or restriction. */
final class Mentions {

    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|[\\p{L}_][\\p{L}\\d_.]*");
    private static final Set<String> NO_SERIES = Set.of("method", "title");

    private final Set<String> names = new HashSet<>();

    static Mentions in(@Nullable Object json) {
        Mentions mentions = new Mentions();
        mentions.collect(json);
        return mentions;
    }

    boolean has(String name) {
        return names.contains(name);
    }

    /** Adds what the mentioned formulas use in turn. A formula may use earlier ones only, so one pass backwards finds all. */
    Mentions through(Map<String, String> formulas) {
        List<String> order = new ArrayList<>(formulas.keySet());
        Collections.reverse(order);
        order.forEach(name -> collect(has(name) ? formulas.get(name) : null));
        return this;
    }

    private void collect(@Nullable Object json) {
        if (json instanceof Map<?, ?> keys) {
            keys.forEach((key, value) -> {
                names.add(String.valueOf(key));
                collect(NO_SERIES.contains(key) ? null : value);
            });
        } else if (json instanceof Collection<?> items) {
            items.forEach(this::collect);
        } else if (json instanceof String text) {
            names.add(text);
            WORD.matcher(text)
                    .results()
                    .forEach(word -> names.add(word.group(word.group(1) != null ? 1 : word.group(2) != null ? 2 : 0)));
        }
    }
}
