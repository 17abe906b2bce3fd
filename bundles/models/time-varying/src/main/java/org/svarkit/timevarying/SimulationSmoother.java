package org.svarkit.timevarying;

import java.util.random.RandomGenerator;
import org.svarkit.common.volatility.RandomWalk;

/** Draws the path of a {@link RandomWalk} given observations y = z'x_t + e, with standard normal e. Holds working storage for one chain. */
public interface SimulationSmoother {
    /**
     * Draws the path alone, at once.
     *
     * @param count the observations of each date
     */
    static SimulationSmoother of(RandomWalk walk, int count) {
        return new KalmanSmoother(walk, count);
    }

    /** Moves the covariance of the steps too, which repays its cost for a short vector. Each draw needs all observations set anew. */
    static SimulationSmoother collapsed(RandomWalk walk, int count) {
        return walk.steps().isPresent() ? new CollapsedSmoother(walk, count) : of(walk, count);
    }

    /** Sets an observation's y, and returns its z to be filled; z keeps what was written to it before. */
    double[] observe(int date, int observation, double target);

    void draw(double[] state, RandomGenerator random);
}
