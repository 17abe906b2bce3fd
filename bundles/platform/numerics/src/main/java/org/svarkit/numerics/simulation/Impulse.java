package org.svarkit.numerics.simulation;

import java.math.BigDecimal;
import org.svarkit.api.Matrix;

/**
 * A shock of a given size at the first step.
 *
 * @param direction of length 1 among the shocks: a unit vector for a structural shock
 * @param size in standard deviations of the shock
 * @param added whether the size is added to what was drawn (Gonçalves, Herrera, Kilian and Pesavento 2021), or takes
 *     its place (Kilian and Lütkepohl 2017, equation 18.2.6)
 */
public record Impulse(double[] direction, double size, boolean added) implements MonteCarlo.Treatment {

    /** An impulse to one of so many shocks. */
    public static Impulse of(int shock, int count, double size, boolean added) {
        return new Impulse(Matrix.identity(count).row(shock), size, added);
    }

    /** A size with its sign, for an axis: "+2", "-0.5". */
    public static String label(double size) {
        return (size > 0 ? "+" : "")
                + BigDecimal.valueOf(size).stripTrailingZeros().toPlainString();
    }

    @Override
    public double[][][] apply(double[][][] shocks) {
        double[] drawn = control(shocks);
        double[][][] changed = shocks.clone();
        changed[0] = shocks[0].clone();
        for (int k = 0; k < direction.length; k++) {
            if (direction[k] != 0) {
                changed[0][k] = new double[drawn.length];
                Lanes.combine(
                        direction[k] * size,
                        new double[] {1, added ? 0 : -direction[k]},
                        new double[][] {shocks[0][k], drawn},
                        changed[0][k]);
            }
        }
        return changed;
    }

    @Override
    public double[] control(double[][][] shocks) {
        double[] drawn = new double[shocks[0][0].length];
        Lanes.combine(0, direction, shocks[0], drawn);
        return drawn;
    }
}
