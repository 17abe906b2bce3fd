/** What an inference method and an executor see of the loop over draws. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.draws;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
