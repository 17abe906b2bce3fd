/** What every other package uses: matrices and the ways a call can fail. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
