package org.svarkit.api.draws;

import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;

/**
 * An analysis's identification as it applies to the model, or to one unit of a stacked model. It lets an inference method
 * read what the shocks rest on, and try other impacts than those found.
 */
@ProviderType
public interface AppliedScheme {

    /** The scheme's options, in the names of the {@link #view}. */
    Record options();

    /** The data, with those names. */
    Dataset data();

    /** What the scheme found at the estimate; of a set, an arbitrary model. */
    StructuralModel estimate();

    /** What the scheme is given of a model: all of it, or a unit with its own errors. */
    LinearModel view(LinearModel model);

    /**
     * The row of statistics if the scheme found this impact for this model. The shocks of other units keep theirs.
     *
     * @param impact [variable of the view, shock]
     */
    double[] statistics(LinearModel model, Matrix impact);

    /** Names the impact that stands for an identified set. Arrays without bands are reported from it. */
    void represent(Matrix impact);
}
