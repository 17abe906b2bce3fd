package org.svarkit.api.result;

import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** The joint distribution behind the bands that an output gave an array itself. With it, sums and formulas of its cells get bands too. */
public sealed interface PathErrors {

    /**
     * The values plus a sum of effects with independent standard normal weights.
     *
     * @param effects each on all cells; called only if needed
     * @param earlier for each of the last effects, its part in the values that the path starts from, as in {@link Drawn}
     */
    record Normal(Supplier<List<double[]>> effects, List<Map<String, double[]>> earlier) implements PathErrors {
        /** For a path that starts from known values. */
        public Normal(Supplier<List<double[]>> effects) {
            this(effects, List.of());
        }
    }

    /**
     * In a draw of a path that starts from filled-in values: the errors that the draw gave those.
     *
     * @param earlier by series, up to the date before the path's first
     */
    record Drawn(Map<String, double[]> earlier) implements PathErrors {}

    /**
     * Equally likely values of all cells.
     *
     * @param paths each a value for every cell of the array
     */
    record Simulated(ArrayDraws paths) implements PathErrors {}
}
