/** Samples and least squares for models with lags. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.regression;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
