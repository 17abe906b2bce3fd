package org.svarkit.zeros.solver;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** A growing orthonormal basis, by Gram-Schmidt. Elements past the dimension ride along, as right-hand sides do. */
public final class Orthonormal {
    /** A vector with no more than this share of its length outside the basis is redundant. */
    private static final double REDUNDANT = 1e-8;

    private final int dimension;
    private final List<double[]> vectors = new ArrayList<>();

    public Orthonormal(int dimension) {
        this.dimension = dimension;
    }

    public List<double[]> vectors() {
        return vectors;
    }

    /** Whether the vector added a direction. */
    public boolean add(double[] vector) {
        return add(vector, REDUNDANT);
    }

    private boolean add(double[] vector, double share) {
        double[] rest = vector.clone();
        // The second pass removes what rounding left in the first.
        for (int pass = 0; pass < 2; pass++) {
            for (double[] known : vectors) {
                double along = dot(known, rest);
                for (int i = 0; i < rest.length; i++) {
                    rest[i] -= along * known[i];
                }
            }
        }
        double length = Math.sqrt(dot(rest, rest));
        if (!(length > share * Math.sqrt(dot(vector, vector)))) {
            return false;
        }
        Arrays.setAll(rest, i -> rest[i] / length);
        return vectors.add(rest);
    }

    /** A basis of all that is orthogonal to this one. */
    public List<double[]> complement() {
        Orthonormal whole = new Orthonormal(dimension);
        whole.vectors.addAll(vectors);
        for (int i = 0; i < dimension && whole.vectors.size() < dimension; i++) {
            double[] axis = new double[dimension];
            axis[i] = 1;
            // The squared remainders of all axes add up to the missing dimension, so none that is needed is skipped.
            whole.add(axis, 0.5 / Math.sqrt(dimension));
        }
        return whole.vectors.subList(vectors.size(), whole.vectors.size());
    }

    private double dot(double[] first, double[] second) {
        double sum = 0;
        for (int i = 0; i < dimension; i++) {
            sum += first[i] * second[i];
        }
        return sum;
    }
}
