package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;

/** A facet of a linear model whose error covariance moves on after the sample. A posterior draw holds one future of it, and the estimate their mean. */
@FunctionalInterface
@Facet
public interface FutureCovariances {
    /** For each step after the sample, a matrix F with Σ = FF'. The same at every call. */
    List<Matrix> factors(int horizon);
}
