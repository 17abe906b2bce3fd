package org.svarkit.signs.rotations;

import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import org.svarkit.signs.constraints.Block;

/** Rotates one block of the Cholesky factor's columns, and leaves the others (Kilian and Lütkepohl 2017, section 13.9.2). */
public final class Subrotation implements RotationProposal {
    private final Block block;
    private final RandomGenerator random;
    private final List<double[]> rotated = new ArrayList<>();

    public Subrotation(Block block, RandomGenerator random) {
        this.block = block;
        this.random = random;
    }

    @Override
    public void next() {
        rotated.clear();
    }

    @Override
    public double[] column(int shock) {
        double[] column = new double[block.size()];
        if (!block.rotates(shock)) {
            column[block.column(shock)] = 1;
            return column;
        }
        for (int i = block.first(); i < block.first() + block.length(); i++) {
            column[i] = random.nextGaussian();
        }
        Haar.orthonormalise(column, rotated.toArray(double[][]::new), rotated.size());
        rotated.add(column);
        return column;
    }
}
