/** The Monte Carlo engine of nonlinear models, and the parts that such models are built from. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.simulation;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
