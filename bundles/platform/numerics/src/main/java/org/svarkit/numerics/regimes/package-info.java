/** Hidden Markov chains and conditional variances. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.regimes;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
