package org.svarkit.factors.model;

import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;

/**
 * What an estimator finds in a panel.
 *
 * @param values [date, variable]: the factors, and any observed series among them
 * @param joint present if the factors' VAR was estimated with the rest, so that it must not be fitted to the values
 */
record Factors(Matrix values, Measurement measurement, Optional<FactorParameters> joint, Findings details) {
    /** Estimates factors from rows [date][series]: the scaled panel, and after it the observed series. */
    @FunctionalInterface
    interface Extraction {
        Factors of(double[][] rows);

        /** The same for many panels of one shape, perhaps with working storage that it keeps. The rows may be reused afterwards. */
        default Extraction forOneThread(int dates, int width) {
            return this;
        }
    }

    Factors(Matrix values, Measurement measurement) {
        this(values, measurement, Optional.empty(), Findings.EMPTY);
    }
}
