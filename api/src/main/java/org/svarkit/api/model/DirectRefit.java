package org.svarkit.api.model;

/** A facet of a {@link DirectModel}: estimates it on resampled dates, each of which brings its own leads and lags. */
@Facet
public interface DirectRefit {

    /** How many dates there are to draw from. */
    int dates();

    /** How far apart two dates' scores may be correlated, so that a block should be longer. */
    int serialCorrelation();

    /** Whether what is drawn are a panel's independent units, in place of dates. They have no order, and so form no blocks. */
    default boolean drawsUnits() {
        return false;
    }

    /**
     * The model estimated on these dates.
     *
     * @param drawn positions from 0 to {@code dates() - 1}, that many and in any order
     * @throws org.svarkit.api.NoSolutionException if these dates have no estimate
     */
    DirectModel fit(int[] drawn);
}
