package org.svarkit.api.model;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.svarkit.api.Matrix;

/** A facet of a linear model: estimates the same specification on other data. Bootstraps need it. */
@FunctionalInterface
@Facet
public interface Refit {

    /**
     * The same specification estimated on this sample, which has the layout of the original.
     *
     * @throws org.svarkit.api.NoSolutionException if these data have no estimate
     */
    LinearModel fit(Sample sample);

    /** Whether every fit has the lag order of the estimate. */
    default boolean keepsLags() {
        return true;
    }

    /** Simulates and refits batches of samples. It may hold working storage, so each thread takes its own. */
    @FunctionalInterface
    interface Batch {
        /** One model for each resample; a supplier throws {@link org.svarkit.api.NoSolutionException} if its sample has no estimate. */
        List<Supplier<LinearModel>> replicate(List<Resample> resamples);
    }

    /**
     * The batched form of {@link LinearModel#simulate} and {@link #fit}, which an estimator may override with a faster
     * one that gives the same models.
     *
     * @param generator the model that generates the samples: the estimate, or one adjusted for bias or a null hypothesis
     */
    default Batch batch(LinearModel generator) {
        return resamples -> resamples.stream()
                .<Supplier<LinearModel>>map(resample -> () -> fit(generator.simulate(resample)))
                .toList();
    }

    /** Fits the specification to rows of its regression that need not follow one another. */
    @FunctionalInterface
    interface OnRows {
        /**
         * The model estimated on these rows; the targets are [row, variable].
         *
         * @param sample gives the layout; there may be fewer rows than it has observations
         * @param regressors [row, regressor]: the terms, then all variables at lag 1, at lag 2 and so on
         */
        LinearModel fit(Sample sample, Matrix regressors, Matrix targets);
    }

    /** What a fixed design, pairs and the jackknife need; empty if the estimate rests on the order or the dates of its rows. */
    default Optional<OnRows> onRows() {
        return Optional.empty();
    }

    /** As {@link #fit}, with the {@link CoefficientCovariance} or {@link Perturbation} that draws otherwise do without. */
    default LinearModel fitWithErrors(Sample sample) {
        return fit(sample);
    }
}
