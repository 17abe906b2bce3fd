package org.svarkit.zeros.solver;

import java.util.Optional;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** The impact matrices that meet a set of restrictions, for one reduced form. */
public interface Family<P extends Position<P>> {
    /** A random member; empty if this attempt found none. */
    Optional<P> random(RandomGenerator random);

    /** The member nearest to one that was found for another reduced form. */
    Optional<P> near(P estimate);

    /** The same shocks with the signs that the scheme's rule gives; empty if they cannot meet it. */
    Optional<P> signed(P position);

    /** A member in general position, the same in every run. */
    default Optional<P> generic() {
        RandomGenerator random = new Random(1);
        return IntStream.range(0, 30)
                .mapToObj(attempt -> random(random))
                .flatMap(Optional::stream)
                .findFirst();
    }
}
