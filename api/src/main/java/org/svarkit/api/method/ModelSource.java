package org.svarkit.api.method;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Unit;

/**
 * What the kinds of estimator share. A method registers under one of those, and is named under {@code model}.
 *
 * @param <O> the record of the method's options
 */
public interface ModelSource<O extends Record> extends Method<O> {

    /** The sample that would be fitted, if it can be told without estimating; later steps are checked against it. */
    default Optional<Sample> sample(Dataset data, O options) {
        return Optional.empty();
    }

    /** The dates that the estimator reads, if they reach beyond its sample, as where units keep their own spans. */
    default Optional<Timeline> datesRead(Dataset data, O options) {
        return Optional.empty();
    }

    /** The units of a model that has {@link org.svarkit.api.model.UnitEquations}. Schemes are then checked against their variables. */
    default List<Unit> stackedUnits(Dataset data, O options) {
        return List.of();
    }

    /** Fits the model on the sample of these data. */
    Model estimate(Dataset data, O options, RunContext context);
}
