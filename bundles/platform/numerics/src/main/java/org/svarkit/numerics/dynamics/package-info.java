/** What follows from a linear model's coefficients: responses, paths, roots and stability. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.dynamics;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
