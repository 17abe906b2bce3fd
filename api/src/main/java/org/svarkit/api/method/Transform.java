package org.svarkit.api.method;

import java.util.Optional;
import org.svarkit.api.data.Frequency;

/**
 * A function in the formulas of {@code data.series}, where its name has underscores for hyphens. The arguments fill
 * the options in order, or by key: {@code hp_cycle(x, 1600)}, {@code hp_cycle(x, lambda = 1600)}.
 *
 * @param <O> the record of the method's options
 */
public interface Transform<O extends Record> extends Method<O> {

    /** One value for each of the data's dates; NaN where there is none. */
    double[] apply(O options, RunContext context);

    /**
     * The same function in a form that derived series can apply quickly in every draw, and know to be linear if it is. Without
     * it they call {@link #apply} on the whole history each time, and count it as nonlinear.
     */
    default Optional<MovingFunction> moving(O options, Frequency frequency) {
        return Optional.empty();
    }
}
