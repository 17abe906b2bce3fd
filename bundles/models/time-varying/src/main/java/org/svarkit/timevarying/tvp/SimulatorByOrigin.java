package org.svarkit.timevarying.tvp;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;

/** Continues each history with the model that is given for its last row. */
final class SimulatorByOrigin implements Simulator {
    private final IntFunction<NonlinearModel> models;
    private final Sample history;
    private final boolean frozen;

    /** Neighbouring dates mostly share their model, and a simulator holds much storage, so only the last is kept. */
    private @Nullable Current current;

    private record Current(NonlinearModel model, Simulator simulator) {}

    SimulatorByOrigin(IntFunction<NonlinearModel> models, Sample history, boolean frozen) {
        this.models = models;
        this.history = history;
        this.frozen = frozen;
    }

    @Override
    public void run(Start start, double[][][] shocks, double[][][] paths) {
        NonlinearModel model = models.apply(start.origin());
        if (current == null || !current.model().equals(model)) {
            current = new Current(model, model.simulator(history, frozen));
        }
        current.simulator().run(start, shocks, paths);
    }
}
