package org.svarkit.scenarios;

import java.util.List;
import org.svarkit.api.result.ArrayDraws;

/** Equally likely values of an array, in memory. */
record PathDraws(List<double[]> rows) implements ArrayDraws {
    @Override
    public int count() {
        return rows.size();
    }

    @Override
    public double[] draw(int index) {
        return rows.get(index).clone();
    }
}
