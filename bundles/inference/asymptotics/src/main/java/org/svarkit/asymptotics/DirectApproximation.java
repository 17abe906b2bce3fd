package org.svarkit.asymptotics;

import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.DirectErrors;
import org.svarkit.api.model.DirectModel;

/** Finds the normal approximation of a model that estimates its responses directly. */
final class DirectApproximation {
    private DirectApproximation() {}

    /** Empty for any other kind of model. */
    static Optional<DirectErrors> of(Subject subject) {
        return subject.estimate()
                .filter(DirectModel.class::isInstance)
                .map(
                        model -> model.facet(DirectErrors.class)
                                .orElseThrow(
                                        () -> new InputException(
                                                "method",
                                                "this model's responses have no normal approximation. If it is Bayesian, use posterior, and otherwise a bootstrap, such as the one that auto chooses.")));
    }
}
