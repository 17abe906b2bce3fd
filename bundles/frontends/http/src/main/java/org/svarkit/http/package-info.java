/** Carries the service's calls and the pages of its extensions over HTTP, behind a token. */
@NullMarked
package org.svarkit.http;

import org.jspecify.annotations.NullMarked;
