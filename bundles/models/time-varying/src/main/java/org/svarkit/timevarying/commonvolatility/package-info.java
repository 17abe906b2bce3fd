/** A conjugate VAR whose errors share one volatility. */
package org.svarkit.timevarying.commonvolatility;
