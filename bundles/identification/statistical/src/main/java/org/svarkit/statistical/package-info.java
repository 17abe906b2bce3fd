/**
 * Identification by heteroskedasticity or non-Gaussian shocks.
 * The tests of whether these identify anything are here too.
 */
package org.svarkit.statistical;
