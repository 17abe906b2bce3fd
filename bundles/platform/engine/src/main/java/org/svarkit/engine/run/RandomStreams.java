package org.svarkit.engine.run;

import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/** A tree of random streams. A stream's key follows from the seed and its place in the tree, never from timing. */
final class RandomStreams {
    private RandomStreams() {}

    static long child(long key, String name) {
        return child(child(key, -1), name.hashCode());
    }

    static long child(long key, int index) {
        return mix(mix(key) + index);
    }

    /** Splitting gives each stream its own increment as well as its own start, so streams do not overlap. */
    static RandomGenerator open(long key) {
        return new SplittableRandom(key).split();
    }

    private static long mix(long value) {
        return new SplittableRandom(value).nextLong();
    }
}
