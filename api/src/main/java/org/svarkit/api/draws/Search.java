package org.svarkit.api.draws;

import java.util.Map;
import java.util.TreeMap;

/**
 * The count of a search for admissible models.
 *
 * @param tried the candidates examined
 * @param admissible those that met all restrictions
 * @param rejections how many candidates each restriction was the first to reject, by its text
 */
public record Search(long tried, long admissible, Map<String, Long> rejections) {
    /** No search at all. */
    public static final Search NONE = new Search(0, 0, Map.of());

    /** The counts of both searches together. */
    public Search plus(Search other) {
        Map<String, Long> both = new TreeMap<>(rejections);
        other.rejections.forEach((text, count) -> both.merge(text, count, Long::sum));
        return new Search(tried + other.tried, admissible + other.admissible, both);
    }
}
