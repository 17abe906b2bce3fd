/** The fractionally cointegrated VAR of Johansen and Nielsen (2012). */
@NullMarked
package org.svarkit.vecm.fractional;

import org.jspecify.annotations.NullMarked;
