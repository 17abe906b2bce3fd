/** The periodic VAR, whose regimes are the seasons. */
@NullMarked
package org.svarkit.regimes.periodic;

import org.jspecify.annotations.NullMarked;
