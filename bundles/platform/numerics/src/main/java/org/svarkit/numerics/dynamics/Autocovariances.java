package org.svarkit.numerics.dynamics;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;

/** The second moments of a stable linear model (Kilian and Lütkepohl 2017, section 2.2.2). */
public final class Autocovariances {
    /** Each step doubles the horizon, so this covers any root that passes for stable. */
    private static final int MOST_DOUBLINGS = 40;

    private Autocovariances() {}

    /** The covariance of (y_t, …, y_(t-p+1)), which solves Γ = AΓA' + Σ_U. Needs at least one lag. */
    public static Matrix ofState(Matrix slopes, Matrix covariance) {
        int size = slopes.rows();
        Matrix power = Companion.matrix(slopes);
        Matrix sum = Matrix.of(power.rows(), power.rows(), (i, j) -> i < size && j < size ? covariance.get(i, j) : 0);
        for (int step = 0; step < MOST_DOUBLINGS; step++) {
            Matrix rest = Algebra.times(Algebra.times(power, sum), power.transpose());
            Matrix next = Algebra.plus(sum, rest);
            if (IntStream.range(0, next.rows()).allMatch(i -> rest.get(i, i) <= 1e-16 * next.get(i, i))) {
                return next;
            }
            sum = next;
            power = Algebra.times(power, power);
        }
        throw new NoSolutionException("The model is not stable, so its variables have no finite variance.");
    }

    /** Γ(h) = Cov(y_t, y_(t-h)) for h from 0 to {@code last}. */
    public static List<Matrix> of(Matrix slopes, Matrix covariance, int last) {
        int size = slopes.rows();
        Matrix lagged = slopes.columns() == 0 ? Matrix.zeros(size, size) : slopes;
        Matrix companion = Companion.matrix(lagged);
        Matrix column = ofState(lagged, covariance).block(0, 0, companion.rows(), size);
        List<Matrix> result = new ArrayList<>();
        for (int lag = 0; lag <= last; lag++) {
            result.add(column.block(0, 0, size, size));
            column = Algebra.times(companion, column);
        }
        return result;
    }
}
