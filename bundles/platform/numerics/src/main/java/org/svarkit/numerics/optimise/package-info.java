/** Maximises smooth functions with analytic gradients, from one start or many. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.optimise;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
