package org.svarkit.timevarying;

import java.util.random.RandomGenerator;

/** Draws the path of a {@link RandomWalk} given observations y = z'x_t + e, with standard normal e. Holds working storage for one chain. */
public interface SimulationSmoother {
    /** Up to this size the banded precision is cheaper, although its cost grows with the cube. */
    int SHORT = 4;

    /** @param count the observations of each date */
    static SimulationSmoother of(RandomWalk walk, int count) {
        return walk.size() <= SHORT && walk.steps().isPresent()
                ? new BandedSmoother(walk, count)
                : new KalmanSmoother(walk, count);
    }

    /** Sets an observation's y, and returns its z to be filled; z keeps what was written to it before. */
    double[] observe(int date, int observation, double target);

    void draw(double[] state, RandomGenerator random);
}
