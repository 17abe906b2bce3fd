package org.svarkit.api.restriction;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.model.LinearModel;

/** Parsed restrictions. Immutable, so one run parses once and shares them with its draws. */
@ProviderType
public interface Restrictions {
    /** In the order of their lines; a line with a span gives one for each horizon or date. */
    List<Restriction> list();

    /**
     * The restrictions of {@link #list} for one reduced form. Whatever does not depend on the impact matrix is computed
     * once, when first needed, so the result serves one thread.
     */
    List<Condition> on(LinearModel model);
}
