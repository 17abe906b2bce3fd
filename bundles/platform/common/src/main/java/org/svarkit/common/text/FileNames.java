package org.svarkit.common.text;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.svarkit.api.result.Results;

/** Gives each array of a result a file name that is safe, and distinct even where case is ignored. */
public final class FileNames {
    private static final int LONGEST = 160;

    private FileNames() {}

    /** By path: {@code outputs/responses/estimate} becomes {@code responses.estimate}. */
    public static Map<String, String> of(Results results) {
        Map<String, String> names = new LinkedHashMap<>();
        Set<String> taken = new HashSet<>();
        for (String path : results.findings().arrays().keySet()) {
            String stem = path.replaceFirst("^outputs/", "").replace('/', '.').replaceAll("[^A-Za-z0-9._-]", "_");
            stem = stem.substring(0, Math.min(stem.length(), LONGEST)).replaceFirst("^[.-]", "_");
            String name = stem;
            for (int copy = 2; !taken.add(name.toLowerCase(Locale.ROOT)); copy++) {
                name = stem + "-" + copy;
            }
            names.put(path, name);
        }
        return names;
    }
}
