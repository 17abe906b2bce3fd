package org.svarkit.api.result;

import java.util.List;
import java.util.function.Supplier;

/** The joint distribution behind the bands that an output gave an array itself. With it, sums and formulas of its cells get bands too. */
public sealed interface PathErrors {

    /**
     * The values plus a sum of effects with independent standard normal weights.
     *
     * @param effects each on all cells; called only if needed
     */
    record Normal(Supplier<List<double[]>> effects) implements PathErrors {}

    /** Equally likely values of all cells. */
    record Simulated(ArrayDraws paths) implements PathErrors {}
}
