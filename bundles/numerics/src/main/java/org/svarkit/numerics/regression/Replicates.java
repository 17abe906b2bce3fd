package org.svarkit.numerics.regression;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.numerics.linear.Algebra;

/** A small residual bootstrap, for methods that need one inside themselves. */
public final class Replicates {
    private Replicates() {}

    /** Refits of the model to samples that start as the data do. Those that fail are left out. */
    public static List<LinearModel> ofResiduals(LinearModel model, int count, RandomGenerator random) {
        Refit refit = SamplingTheory.refit(model);
        Matrix residuals = Algebra.centred(model.rawResiduals());
        Matrix initial = model.sample().values().block(0, 0, model.sample().initialRows(), model.size());
        List<LinearModel> models = new ArrayList<>();
        Optional<NoSolutionException> failure = Optional.empty();
        for (Supplier<LinearModel> draw : refit.batch(model)
                .replicate(Stream.generate(() -> Resample.ofRows(
                                initial,
                                residuals,
                                random.ints(residuals.rows(), 0, residuals.rows())
                                        .toArray()))
                        .limit(count)
                        .toList())) {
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
