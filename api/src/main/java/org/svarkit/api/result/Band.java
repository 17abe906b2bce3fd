package org.svarkit.api.result;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;

/**
 * An interval for each cell of an array, in the array's order. Ends may be infinite. A lower end above the upper one
 * means two rays: everything up to {@code upper}, and everything from {@code lower}.
 */
public final class Band {
    private final double level;
    private final double[] lower;
    private final double[] upper;

    /** Copies the ends of a band at a level such as 0.9. */
    public Band(double level, double[] lower, double[] upper) {
        if (lower.length != upper.length) {
            throw new IllegalArgumentException("the band's ends differ in length");
        }
        this.level = level;
        this.lower = lower.clone();
        this.upper = upper.clone();
    }

    /** Checks the option {@code levels}, wherever it occurs. */
    public static void checkLevels(List<Double> levels) {
        for (double level : levels) {
            if (!(level > 0 && level < 1)) {
                throw new InputException("levels", level + " is not between 0 and 1. For a 90% band write 0.9.");
            }
        }
        Names.requireDistinct("levels", levels.stream().map(String::valueOf).toList());
    }

    /** Its nominal coverage or probability, such as 0.9. */
    public double level() {
        return level;
    }

    /** The number of cells. */
    public int size() {
        return lower.length;
    }

    /** The lower end at a cell of the array. */
    public double lower(int cell) {
        return lower[cell];
    }

    /** The upper end at a cell of the array. */
    public double upper(int cell) {
        return upper[cell];
    }
}
