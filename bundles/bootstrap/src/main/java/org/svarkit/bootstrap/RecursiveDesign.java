package org.svarkit.bootstrap;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.numerics.lanes.LaneRecursion;

/** The loop of every recursive-design bootstrap: resample, then let the estimator simulate and refit in batches. */
final class RecursiveDesign implements Sampler {
    /** Fills the vector lanes, while a batch's samples still fit in the cache. */
    private static final int BATCH = LaneRecursion.LANES;

    private final Refit.Batch batch;
    private final Function<RandomGenerator, Resample> scheme;

    RecursiveDesign(LinearModel generator, Function<RandomGenerator, Resample> scheme) {
        this.batch = generator
                .facet(Refit.class)
                .orElseThrow(() -> new InputException(
                        "a bootstrap estimates the model again on artificial samples, which this model does not allow."
                                + " Use an estimated model such as 'var', or drop 'inference'."))
                .batch(generator);
        this.scheme = scheme;
    }

    @Override
    public void sample(int first, int count, Sink sink) {
        for (int start = first; start < first + count; start += BATCH) {
            List<Resample> resamples = new ArrayList<>();
            for (int stream = start; stream < Math.min(start + BATCH, first + count); stream++) {
                resamples.add(scheme.apply(sink.random(stream)));
            }
            List<Supplier<LinearModel>> models = batch.replicate(resamples);
            for (int i = 0; i < models.size(); i++) {
                sink.evaluate(start + i, models.get(i));
            }
        }
    }
}
