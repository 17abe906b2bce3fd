package org.svarkit.signs.rotations;

import java.util.Arrays;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Regression;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;

/** Simulates ω, the chance that normal shocks, of each date's scale, meet the narrative (Antolín-Díaz and Rubio-Ramírez 2018). */
public final class NarrativeOdds implements Matrix.Element {
    private static final int TRIALS_FOR_A_SUCCESS = 2000;

    private final RotationConstraints space;
    private final RandomGenerator random;
    private final Regression regression;
    private final double[] shocks;

    /** The trial in which each shock was last drawn; only those that a restriction names are. */
    private final int[] drawnIn;

    private int trial;

    public NarrativeOdds(RotationConstraints space, RandomGenerator random) {
        this.space = space;
        this.random = random;
        regression = space.model().regression();
        shocks = new double[space.model().sample().fittedRows() * space.size()];
        drawnIn = new int[shocks.length];
    }

    /** Whether ω is the same for every model, as when only the shocks' own values are restricted. */
    public static boolean areConstant(SortedRestrictions rules) {
        return Arrays.stream(rules.narrative())
                .allMatch(place -> rules.list().get(place).kinds().equals(Set.of(Restriction.Kind.SHOCK)));
    }

    /** Stopping at a fixed number of successes makes 1/ω unbiased, and equally precise for small and large ω. */
    public double probability(Matrix impact, int successes) {
        int start = trial;
        int met = 0;
        while (met < successes && trial - start < successes * TRIALS_FOR_A_SUCCESS) {
            trial++;
            met += meetsNarrative(impact) ? 1 : 0;
        }
        return (double) Math.max(1, met) / (trial - start);
    }

    private boolean meetsNarrative(Matrix impact) {
        for (int place : space.rules().narrative()) {
            if (!(space.condition(place).margin(impact, this) > 0)) {
                return false;
            }
        }
        return true;
    }

    @Override
    public double at(int date, int shock) {
        int cell = date * space.size() + shock;
        if (drawnIn[cell] != trial) {
            drawnIn[cell] = trial;
            shocks[cell] = regression.scale(date) * random.nextGaussian();
        }
        return shocks[cell];
    }
}
