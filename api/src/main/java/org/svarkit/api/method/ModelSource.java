package org.svarkit.api.method;

import java.util.Optional;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Sample;

/** What the three kinds of estimator share. A method registers under one of those, and is named under {@code model}. */
public interface ModelSource<O extends Record> extends Method<O> {

    /** The sample that would be fitted, if it can be told without estimating; later steps are checked against it. */
    default Optional<Sample> sample(Dataset data, O options) {
        return Optional.empty();
    }

    Model estimate(Dataset data, O options, RunContext context);
}
