/** The restriction language as a service, for every scheme that lets users state restrictions. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.restriction;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
