package org.svarkit.numerics.simulation;

import java.util.random.RandomGenerator;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;

/** A nonlinear model that simulates many paths at once, and one path as a special case. */
public interface LaneModel extends NonlinearModel {

    /** For a model without regimes or moving coefficients. */
    static void refuseFrozen(boolean frozen) {
        if (frozen) {
            throw new InputException("frozen", "this model has no regime or coefficients to freeze. Drop the option.");
        }
    }

    @Override
    Simulator simulator(Sample history, boolean frozen);

    @Override
    default Matrix simulate(Sample history, int origin, Matrix shocks, RandomGenerator random) {
        double[][][] inputs = new double[shocks.rows()][shocks.columns()][];
        for (int step = 0; step < inputs.length; step++) {
            for (int k = 0; k < shocks.columns(); k++) {
                inputs[step][k] = new double[] {shocks.get(step, k)};
            }
        }
        double[][][] paths = new double[shocks.rows()][variables().size()][1];
        simulator(history, false)
                .run(new Simulator.Start(origin, Simulator.OWN_REGIME, random.nextLong()), inputs, paths);
        return Matrix.of(shocks.rows(), variables().size(), (step, i) -> paths[step][i][0]);
    }
}
