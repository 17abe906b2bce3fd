package org.svarkit.api.run;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;

/**
 * Keeps the steps of the last run, so that the next computes only from the first changed step on. A step counts as
 * changed when its options, its inputs or the version of its method have. Made by {@link AnalysisRunner#newCache}.
 */
@ProviderType
public interface StepCache {

    /** The steps that the last run took from this cache: any of {@code model}, {@code identification} and {@code outputs}. */
    List<String> reused();
}
