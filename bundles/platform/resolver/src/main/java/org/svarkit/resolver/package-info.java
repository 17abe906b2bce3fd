/** Fetches files by Maven coordinates or URL. Only the commands that download start this bundle. */
@NullMarked
package org.svarkit.resolver;

import org.jspecify.annotations.NullMarked;
