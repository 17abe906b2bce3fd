package org.svarkit.engine.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.model.Model;

/** Makes one draw again, for its model, of which only statistics were kept. */
final class Replay implements Sampler.Sink {
    private final Sampler.Sink original;
    private final List<Model> models = new ArrayList<>();

    private Replay(Sampler.Sink original) {
        this.original = original;
    }

    /** Empty if the sampler kept numbers of its own. */
    static Optional<Model> of(Sampler sampler, int stream, Sampler.Sink original) {
        Replay replay = new Replay(original);
        sampler.sample(stream, 1, replay);
        return replay.models.stream().findFirst();
    }

    @Override
    public RandomGenerator random(int stream) {
        return original.random(stream);
    }

    @Override
    public void evaluate(int stream, Supplier<? extends Model> model) {
        models.add(model.get());
    }

    @Override
    public void keep(int stream, Supplier<double[]> values) {
        // These numbers are no model.
    }

    @Override
    public double[] statistics(int stream, Model model) {
        return original.statistics(stream, model);
    }

    @Override
    public Sampler.Batch admissible(int stream, int batch, Model model) {
        return original.admissible(stream, batch, model);
    }
}
