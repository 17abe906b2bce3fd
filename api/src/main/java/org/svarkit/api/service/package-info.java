/** The service behind programs and pages, and how a bundle adds to it. */
@Export
@Version("1.1.0")
@NullMarked
package org.svarkit.api.service;

import org.jspecify.annotations.NullMarked;
import org.osgi.annotation.bundle.Export;
import org.osgi.annotation.versioning.Version;
