package org.svarkit.api.result;

/** The draws of one array. They may lie on disk, so read them one at a time. Safe to read from many threads. */
public interface ArrayDraws {

    /** The number of draws. */
    int count();

    /** All cells of one draw, in the array's order. */
    double[] draw(int index);
}
