package org.svarkit.api.data;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.osgi.annotation.versioning.ProviderType;

/** A series of the analysis's key {@code derived}: a formula of the model's series that looks only backwards. */
@ProviderType
public interface DerivedSeries {

    /**
     * One term of a linear formula: the weight on a series of the model, so many dates back.
     *
     * @param series the name of the model's series
     * @param lag 0 for the same date
     * @param weight its coefficient
     */
    record Weight(String series, int lag, double weight) {}

    /** Its key under {@code derived}. */
    String name();

    /** The series of the model that it is formed from, also through other derived ones. */
    Set<String> inputs();

    /** Empty unless it is a fixed weighted sum of those series and their lags, plus something that they do not affect. */
    Optional<List<Weight>> weights();

    /** Whether its value sums up the year that ends at each date, so that a lower frequency takes its last value. */
    boolean coversYear();

    /**
     * Its values at {@code length} dates from {@code first}; NaN where it has none.
     *
     * @param paths each input's values at those dates, or null to take them from the data. Earlier dates come from the data
     */
    double[] along(Period first, int length, Function<String, double @Nullable []> paths);
}
