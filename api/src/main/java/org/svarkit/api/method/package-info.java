/** The service interfaces that methods implement, and how they declare their options. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.method;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
