package org.svarkit.api.model;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.result.Findings;

/** A fitted model. Immutable, so that draws on many threads can share it. */
public sealed interface Model permits LinearModel, NonlinearModel, DirectModel {

    /** The variables, dates and terms that it was fitted to. */
    Sample sample();

    /** The names of its variables, in model order. */
    default List<String> variables() {
        return sample().variables();
    }

    /** What the estimator reports under {@code model}, beyond what every model of this type has. */
    Findings details();

    /**
     * An ability or a part that only some models have, such as {@link Refit} or {@link Loadings}. Methods ask for what
     * they need by type, so they serve estimators that they have never heard of.
     */
    <T> Optional<T> facet(Class<T> type);
}
