/** Parses formulas and restrictions into the API's syntax tree. */
@Export
@Version("1.0.0")
@NullMarked
package org.svarkit.expressions;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
