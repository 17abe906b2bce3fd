/** How estimates vary over samples: their limiting distributions, scores and small-sample bias. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.uncertainty;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
