package org.svarkit.api.draws;

import java.util.Map;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;

/**
 * A range of streams to draw. It is data, not a closure, so it can be sent to another machine.
 *
 * @param bundles the version of each bundle that the analysis uses, by symbolic name
 */
public record WorkUnit(
        Analysis analysis, Dataset data, Map<String, String> bundles, Stage stage, int first, int count) {}
