package org.svarkit.factors.panel;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;

/** Chooses series by name, or by a pattern in which * stands for any text and ? for one character. */
public final class Patterns {
    private Patterns() {}

    /**
     * The matching names, pattern by pattern and within a pattern in the given order, each once.
     *
     * @throws InputException under {@code key} if a pattern matches nothing
     */
    public static List<String> select(String key, List<String> patterns, List<String> names) {
        Set<String> selected = new LinkedHashSet<>();
        for (String pattern : patterns) {
            List<String> matches = names.contains(pattern)
                    ? List.of(pattern)
                    : names.stream()
                            .filter(Pattern.compile(Pattern.quote(pattern)
                                            .replaceAll("\\*+", "\\\\E.*\\\\Q")
                                            .replace("?", "\\E.\\Q"))
                                    .asMatchPredicate())
                            .toList();
            if (matches.isEmpty()) {
                throw new InputException(key, Names.unknown("series", pattern, names));
            }
            selected.addAll(matches);
        }
        return List.copyOf(selected);
    }
}
