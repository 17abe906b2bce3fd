package org.svarkit.api;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Looks up what a user named, and words the refusal when it is not there. */
public final class Names {
    private static final int MOST_LISTED = 20;

    private Names() {}

    /**
     * The position of a name.
     *
     * @param what the kind of thing, for the message: "variable", "shock"
     * @throws InputException under {@code key}, suggesting the nearest name
     */
    public static int indexOf(String key, String what, String name, List<String> known) {
        int index = known.indexOf(name);
        if (index < 0) {
            throw new InputException(key, unknown(what, name, known));
        }
        return index;
    }

    /** As {@link #indexOf}, for each of several names. */
    public static int[] indicesOf(String key, String what, List<String> names, List<String> known) {
        int[] indices = new int[names.size()];
        for (int i = 0; i < indices.length; i++) {
            indices[i] = indexOf(key, what, names.get(i), known);
        }
        return indices;
    }

    /**
     * Checks names that a user listed.
     *
     * @throws InputException under {@code key} if a name is repeated or blank
     */
    public static void requireDistinct(String key, List<String> names) {
        Set<String> seen = new HashSet<>();
        for (String name : names) {
            if (name.isBlank()) {
                throw new InputException(key, "a name is empty. Give each one a name.");
            }
            if (!seen.add(name)) {
                throw new InputException(key, "'" + name + "' is listed twice. List it once.");
            }
        }
    }

    /** "there is no variable 'gpd'. Did you mean 'gdp'? Choose from: …" */
    public static String unknown(String what, String name, Collection<String> known) {
        String missing = "there is no " + what + " '" + name + "'.";
        return known.stream()
                .min(Comparator.comparingInt(candidate -> distance(name, candidate)))
                .map(nearest -> missing
                        + (distance(name, nearest) <= Math.max(2, Math.max(name.length(), nearest.length()) / 2)
                                ? " Did you mean '" + nearest + "'?"
                                : "")
                        + " Choose from: " + list(known) + ".")
                .orElse(missing);
    }

    /** Names joined by commas, cut short when there are very many. */
    public static String list(Collection<String> names) {
        String shown = names.stream().limit(MOST_LISTED).collect(Collectors.joining(", "));
        return names.size() > MOST_LISTED ? shown + " and " + (names.size() - MOST_LISTED) + " more" : shown;
    }

    /** Levenshtein distance, ignoring case. */
    private static int distance(String first, String second) {
        int[] row = IntStream.rangeClosed(0, second.length()).toArray();
        for (int i = 1; i <= first.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= second.length(); j++) {
                int replaced = diagonal + (first.regionMatches(true, i - 1, second, j - 1, 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[second.length()];
    }
}
