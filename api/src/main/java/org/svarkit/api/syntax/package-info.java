/** The syntax tree of formulas and restrictions. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.syntax;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
