/** Kernels that work on several small problems at once, one in each vector lane. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.numerics.lanes;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
