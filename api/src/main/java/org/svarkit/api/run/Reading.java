package org.svarkit.api.run;

import java.util.List;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Warning;

/**
 * How the data of an analysis were read.
 *
 * @param data as the analysis sees them
 * @param methods the names of the readers and transforms used
 * @param warnings what was left out or assumed
 */
public record Reading(Dataset data, List<String> methods, List<Warning> warnings) {
    /** Copies the lists. */
    public Reading {
        methods = List.copyOf(methods);
        warnings = List.copyOf(warnings);
    }
}
