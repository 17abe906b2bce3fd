package org.svarkit.numerics.dynamics;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;

/**
 * The groups of variables that all depend on each other's lags, directly or not. Ordered by groups A(z) is block triangular, so the roots of
 * a model are those of its groups, as in a panel whose units do not interact.
 */
final class FeedbackGroups {
    private FeedbackGroups() {}

    /** Each group's own [A_1 … A_p]. */
    static List<Matrix> slopes(Matrix slopes) {
        List<int[]> groups = of(slopes);
        int size = slopes.rows();
        return groups.size() == 1
                ? List.of(slopes)
                : groups.stream()
                        .map(own -> Matrix.of(
                                own.length,
                                own.length * (slopes.columns() / size),
                                (i, j) -> slopes.get(own[i], j / own.length * size + own[j % own.length])))
                        .toList();
    }

    /** The variables of each. */
    static List<int[]> of(Matrix slopes) {
        int size = slopes.rows();
        if (slopes.columns() == 0 || meetInTheFirst(slopes)) {
            return List.of(IntStream.range(0, size).toArray());
        }
        BitSet[] causes = causes(slopes);
        List<int[]> groups = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            int variable = i;
            int[] group = causes[i].stream()
                    .filter(cause -> causes[cause].get(variable))
                    .toArray();
            if (group[0] == i) {
                groups.add(group);
            }
        }
        return groups;
    }

    /** The usual case, which is quick to see: each variable depends on the first, and the first on each. */
    private static boolean meetInTheFirst(Matrix slopes) {
        for (int i = 1; i < slopes.rows(); i++) {
            if (slopes.get(0, i) == 0 || slopes.get(i, 0) == 0) {
                return false;
            }
        }
        return true;
    }

    /** For each variable, itself and all that reach it, by Warshall's algorithm. */
    private static BitSet[] causes(Matrix slopes) {
        int size = slopes.rows();
        BitSet[] causes = new BitSet[size];
        for (int i = 0; i < size; i++) {
            causes[i] = new BitSet(size);
            causes[i].set(i);
            for (int j = 0; j < slopes.columns(); j++) {
                if (slopes.get(i, j) != 0) {
                    causes[i].set(j % size);
                }
            }
        }
        for (int through = 0; through < size; through++) {
            for (BitSet own : causes) {
                if (own.get(through)) {
                    own.or(causes[through]);
                }
            }
        }
        return causes;
    }
}
