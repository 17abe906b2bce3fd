/** Fitted models and their identified shocks. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.model;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
