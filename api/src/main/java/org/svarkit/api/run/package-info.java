/** Analyses, and the service that runs them. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.run;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
