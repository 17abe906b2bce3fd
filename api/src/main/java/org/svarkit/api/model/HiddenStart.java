package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;

/**
 * A facet of an estimate whose last values were not all observed, so that its forecasts start from a guess. A posterior
 * draw has values of its own instead.
 */
@FunctionalInterface
@Facet
public interface HiddenStart {
    /** Equally likely errors of that guess, each [date, variable] over the last dates, at least p of them. The same at every call. */
    List<Matrix> errors();
}
