package org.svarkit.common.chains;

import java.util.random.RandomGenerator;

/** The order in which a sweep visits its blocks. */
public final class Scans {
    private Scans() {}

    /** The numbers below a size, with every order equally likely. */
    public static int[] shuffled(int size, RandomGenerator random) {
        int[] order = new int[size];
        for (int i = 0; i < size; i++) {
            int place = random.nextInt(i + 1);
            order[i] = order[place];
            order[place] = i;
        }
        return order;
    }
}
