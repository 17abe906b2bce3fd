package org.svarkit.common.algebra;

import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.common.chains.Slices;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/** Orthonormal columns, and the normal matrices that they come from. */
public final class Frames {
    private Frames() {}

    /** The Q of a QR factorisation whose R has a positive diagonal. That of standard normal numbers is uniformly distributed. */
    public static Matrix orthonormal(Matrix columns) {
        return orthonormal(Dense.rows(columns.transpose()));
    }

    /** @param rows the columns, which are overwritten */
    private static Matrix orthonormal(double[][] rows) {
        for (int j = 0; j < rows.length; j++) {
            for (int k = 0; k < j; k++) {
                Dense.add(rows[j], -Subspaces.dot(rows[j], rows[k]), rows[k], 0, rows[j].length);
            }
            double[] own = rows[j];
            double length = Subspaces.length(own);
            for (int i = 0; i < own.length; i++) {
                own[i] /= length;
            }
        }
        int height = rows.length == 0 ? 0 : rows[0].length;
        double[] frame = new double[height * rows.length];
        for (int j = 0; j < rows.length; j++) {
            for (int i = 0; i < height; i++) {
                frame[i * rows.length + j] = rows[j][i];
            }
        }
        return Matrix.adopt(height, rows.length, frame);
    }

    /** The lower triangular factor of a standard Wishart matrix (Bartlett 1933). */
    public static Matrix wishartFactor(int size, double degreesOfFreedom, RandomGenerator random) {
        return Matrix.of(
                size,
                size,
                (i, j) -> j > i
                        ? 0
                        : j < i ? random.nextGaussian() : Math.sqrt(Variates.chiSquare(degreesOfFreedom - i, random)));
    }

    /** One elliptical slice step for each column of a frame that is uniform but for a factor, through the normal matrix behind it. */
    public static Matrix moved(Matrix frame, ToDoubleFunction<Matrix> logFactor, RandomGenerator random) {
        double[][] normal =
                Dense.rows(Algebra.times(wishartFactor(frame.columns(), frame.rows(), random), frame.transpose()));
        for (int j = 0; j < normal.length; j++) {
            int column = j;
            normal[j] = Slices.elliptical(
                    candidate -> {
                        double[][] trial = Dense.copy(normal);
                        trial[column] = candidate.clone();
                        return logFactor.applyAsDouble(orthonormal(trial));
                    },
                    normal[j],
                    Variates.normals(frame.rows(), random),
                    random);
        }
        return orthonormal(normal);
    }
}
