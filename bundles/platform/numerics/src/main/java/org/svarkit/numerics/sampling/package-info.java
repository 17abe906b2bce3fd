/** Random variates, conjugate distributions and Markov chains. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.sampling;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
