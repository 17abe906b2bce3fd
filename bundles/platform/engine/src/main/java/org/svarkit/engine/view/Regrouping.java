package org.svarkit.engine.view;

import java.util.List;
import java.util.function.UnaryOperator;
import org.svarkit.api.result.Axis;

/**
 * Replaces one axis of an array by another, each of whose places is the sum of some old ones.
 *
 * @param outer the number of cells of the axes before it
 * @param inner that of the axes after it
 * @param sources the old places behind each new one
 */
record Regrouping(int outer, int size, int inner, List<int[]> sources) implements UnaryOperator<double[]> {

    static Regrouping of(List<Axis> axes, int axis, List<int[]> sources) {
        return new Regrouping(
                cells(axes.subList(0, axis)),
                axes.get(axis).size(),
                cells(axes.subList(axis + 1, axes.size())),
                sources);
    }

    static int cells(List<Axis> axes) {
        return axes.stream().mapToInt(Axis::size).reduce(1, Math::multiplyExact);
    }

    boolean onlySelects() {
        return sources.stream().allMatch(places -> places.length == 1);
    }

    @Override
    public double[] apply(double[] values) {
        double[] sums = new double[outer * sources.size() * inner];
        int to = 0;
        for (int block = 0; block < outer; block++) {
            for (int[] places : sources) {
                for (int place : places) {
                    int from = (block * size + place) * inner;
                    for (int cell = 0; cell < inner; cell++) {
                        sums[to + cell] += values[from + cell];
                    }
                }
                to += inner;
            }
        }
        return sums;
    }
}
