/** The oracles, for our own tests and {@code svar plugin test}. No API: it may change in any release. */
@NullMarked
package org.svarkit.testkit.oracles;

import org.jspecify.annotations.NullMarked;
