package org.svarkit.api.restriction;

import java.util.List;
import org.osgi.annotation.versioning.ProviderType;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.Sample;

/** Parses restrictions such as {@code response(prices, monetary, 0..5) < 0}. A method gets it with {@code @Reference}. */
@ProviderType
public interface RestrictionLanguage {
    /**
     * Parses lines that may name these shocks.
     *
     * @param sample gives the variables and the dates that the lines may name
     * @param data gives the series that the lines may name
     * @throws org.svarkit.api.InputException under the key {@code restrictions}, pointing at the fault in its line
     */
    Restrictions parse(List<String> lines, List<String> shocks, Sample sample, Dataset data);
}
