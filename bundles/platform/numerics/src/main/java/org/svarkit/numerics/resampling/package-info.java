/** The ways to draw artificial samples and estimate on them, which all bootstraps share. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.resampling;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
