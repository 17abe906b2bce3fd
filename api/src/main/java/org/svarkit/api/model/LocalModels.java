package org.svarkit.api.model;

import java.util.stream.Stream;

/** A facet of a nonlinear model that is a linear VAR within each regime, or at each date. */
@FunctionalInterface
@Facet
public interface LocalModels {
    /** Those VARs, each with its coefficients taken as lasting for ever. */
    Stream<LinearModel> localModels();
}
