package org.svarkit.api.result;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * What a result was made from.
 *
 * @param version of SvarKit
 * @param bundles the version of each bundle used, by symbolic name
 * @param data the SHA-256 of each data file, by the name the analysis gives it
 * @param methods the methods used, with their sources
 * @param plugins the SHA-256 of the jar of each plugin used, and of the plugins that it imports from, by symbolic name
 */
public record Provenance(
        String version,
        Map<String, String> bundles,
        Map<String, String> data,
        List<Citation> methods,
        Map<String, String> plugins) {
    /** The name under which {@link #data} has the checksum of data from memory. */
    public static final String MEMORY = "data from memory";

    /**
     * One method that had a part in the results.
     *
     * @param step where the analysis uses the method, such as {@code identification}
     * @param method its name
     * @param provider the symbolic name of its bundle
     * @param summary what it does, in one sentence
     * @param source where the literature defines it
     */
    public record Citation(String step, String method, String provider, String summary, String source) {}

    /** Copies the maps and the list. */
    public Provenance {
        bundles = Collections.unmodifiableMap(new TreeMap<>(bundles));
        data = Collections.unmodifiableMap(new LinkedHashMap<>(data));
        methods = List.copyOf(methods);
        plugins = Collections.unmodifiableMap(new TreeMap<>(plugins));
    }

    /** For results that no plugin had a part in. */
    public Provenance(String version, Map<String, String> bundles, Map<String, String> data, List<Citation> methods) {
        this(version, bundles, data, methods, Map.of());
    }
}
