package org.svarkit.statistical.likelihood;

import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;

/** Orthogonal matrices to start from. */
public final class StartingRotations {

    private StartingRotations() {}

    /** Uniformly distributed, up to the signs of its columns. */
    public static Matrix random(int size, RandomGenerator random) {
        return Subspaces.of(Matrix.of(size, size, (i, j) -> random.nextGaussian()))
                .vectors();
    }

    /** The orthogonal matrix nearest to a square one: (WW')^(-1/2) W. */
    public static Matrix nearest(Matrix square) {
        Subspaces.Directions left = Subspaces.of(square.transpose());
        Matrix scaled =
                Matrix.of(square.rows(), square.rows(), (i, j) -> left.vectors().get(i, j) / left.values()[j]);
        return Algebra.times(scaled, Algebra.crossProduct(left.vectors(), square));
    }
}
