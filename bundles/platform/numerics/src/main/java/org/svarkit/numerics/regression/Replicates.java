package org.svarkit.numerics.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.draws.Resampler;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** @deprecated it has no context, and so cannot report failed draws. Use {@link org.svarkit.numerics.resampling.Refitted}. */
@Deprecated
public final class Replicates {
    private Replicates() {}

    /** Refits of the model to samples that start as the data do. Those that fail are left out. */
    public static List<LinearModel> ofResiduals(LinearModel model, int count, RandomGenerator random) {
        Refit refit = SamplingTheory.refit(model);
        Resampler.Scheme scheme = ErrorDraws.independent(model, false).startingAs(model.sample());
        List<LinearModel> models = new ArrayList<>();
        Optional<NoSolutionException> failure = Optional.empty();
        for (Supplier<LinearModel> draw : refit.batch(model)
                .replicate(
                        Stream.generate(() -> scheme.draw(random)).limit(count).toList())) {
            try {
                models.add(draw.get());
            } catch (NoSolutionException failed) {
                failure = Optional.of(failed);
            }
        }
        if (2 * models.size() < count) {
            throw failure.orElseThrow();
        }
        return models;
    }
}
