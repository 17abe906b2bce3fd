package org.svarkit.scenarios;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;

/** An orthonormal basis of weighted sums, grown by Gram and Schmidt, with the value that each sum has. */
final class Span {
    private static final double ROUNDING = 1e-7;

    private final List<double[]> basis = new ArrayList<>();
    private final List<Double> values = new ArrayList<>();

    /**
     * @param size what is left of the weights counts as zero if it is far below this
     * @return the value that the earlier sums give this one, if they fix it; it is then not added
     */
    OptionalDouble add(double[] weights, double value, double size) {
        double[] rest = weights.clone();
        double implied = 0;
        for (int k = 0; k < basis.size(); k++) {
            double share = Subspaces.dot(basis.get(k), rest);
            Dense.add(rest, -share, basis.get(k), 0, rest.length);
            implied += Math.abs(share) > 1e-12 * size ? share * values.get(k) : 0;
        }
        double length = Subspaces.length(rest);
        if (length <= ROUNDING * size) {
            return OptionalDouble.of(implied);
        }
        basis.add(Arrays.stream(rest).map(weight -> weight / length).toArray());
        values.add((value - implied) / length);
        return OptionalDouble.empty();
    }

    /** Takes from a vector, in place, its part in the span. */
    double[] removeFrom(double[] vector) {
        basis.forEach(unit -> Dense.add(vector, -Subspaces.dot(unit, vector), unit, 0, vector.length));
        return vector;
    }
}
