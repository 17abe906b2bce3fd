package org.svarkit.signs.rotations;

import java.util.Arrays;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.RotationConstraints;

/**
 * Each column is a normal vector, projected off the earlier columns and its shock's zero restrictions, at unit length.
 * Without zeros this is the QR factor with positive diag(R), which is uniform (Rubio-Ramírez, Waggoner and Zha 2010);
 * with them it is the algorithm of Arias, Rubio-Ramírez and Waggoner (2018).
 */
public final class Haar implements RotationProposal {
    /** A zero restriction that adds less than this share to the others follows from them. */
    private static final double REDUNDANT = 1e-9;

    private final RotationConstraints space;
    private final RandomGenerator random;

    /** The columns so far, then the zero restrictions of the current shock, orthonormal. */
    private final double[][] basis;

    private final int[] binding;
    private double[][] centre = {};
    private double step = 1;
    private int columns;
    private int bound;
    private double volume;
    private @Nullable FirstZeros first;

    private record FirstZeros(int shock, double[][] basis, int[] binding, double volume) {}

    public Haar(RotationConstraints space, RandomGenerator random) {
        this.space = space;
        this.random = random;
        basis = new double[space.size() + 1][space.size()];
        binding = new int[space.rules().list().size()];
    }

    /** From now on proposes the neighbours of these columns, for a local search. */
    public void around(double[][] newCentre, double newStep) {
        centre = newCentre;
        step = newStep;
    }

    @Override
    public void next() {
        columns = 0;
        bound = 0;
        volume = 1;
    }

    @Override
    public double[] column(int shock) {
        int used = shock >= space.rules().shocks().size()
                ? columns
                : columns == 0 ? addFirstZeros(shock) : addZeros(shock);
        double[] column = basis[used];
        for (int i = 0; i < column.length; i++) {
            column[i] = step * random.nextGaussian() + (shock < centre.length ? centre[shock][i] : 0);
        }
        orthonormalise(column, basis, used);
        basis[used] = basis[columns];
        basis[columns++] = column;
        return column;
    }

    /** With no earlier column they are the same for every candidate, and most candidates get no further. */
    private int addFirstZeros(int shock) {
        if (first == null || first.shock() != shock) {
            int used = addZeros(shock);
            first = new FirstZeros(shock, Dense.copy(Arrays.copyOf(basis, used)), binding(), volume);
        }
        for (int k = 0; k < first.basis().length; k++) {
            System.arraycopy(first.basis()[k], 0, basis[k], 0, space.size());
            binding[k] = first.binding()[k];
        }
        bound = first.basis().length;
        volume = first.volume();
        return bound;
    }

    private int addZeros(int shock) {
        int used = columns;
        for (int place : space.rules().zeros(shock)) {
            double[] row = space.row(place);
            System.arraycopy(row, 0, basis[used], 0, row.length);
            double length = orthonormalise(basis[used], basis, used);
            if (length > REDUNDANT * Subspaces.length(row)) {
                volume *= length;
                binding[bound++] = place;
                if (++used == space.size()) {
                    throw new InputException(
                            "restrictions",
                            "the zeros leave the shock '"
                                    + space.rules().shocks().get(shock)
                                    + "' no direction. With the shocks sorted by their zeros, the j-th can have at most "
                                    + space.size()
                                    + " − j. Remove one, or estimate the over-identified model with 'zeros'.");
                }
            }
        }
        return used;
    }

    /** Projects a vector off the first of some orthonormal ones. Returns the length that was left. */
    public static double orthonormalise(double[] vector, double[][] basis, int count) {
        for (int k = 0; k < count; k++) {
            double along = Subspaces.dot(basis[k], vector);
            for (int i = 0; i < vector.length; i++) {
                vector[i] -= along * basis[k][i];
            }
        }
        double length = Subspaces.length(vector);
        double scale = 1 / length;
        for (int i = 0; i < vector.length; i++) {
            vector[i] *= scale;
        }
        return length;
    }

    /** The zero restrictions of the current candidate that did not follow from others. */
    int[] binding() {
        return Arrays.copyOf(binding, bound);
    }

    /** Π_j √det(M_j M_j'), where M_j holds the zero restrictions of shock j, projected off the earlier columns. */
    double volume() {
        return volume;
    }
}
