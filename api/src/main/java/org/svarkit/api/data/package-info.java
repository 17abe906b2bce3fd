/** Dates, series and tables of series. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.data;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
