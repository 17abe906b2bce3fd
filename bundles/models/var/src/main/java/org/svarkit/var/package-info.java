/**
 * Frequentist VARs: least squares, with restrictions, weights or seasonal coefficients.
 * Outputs that only describe the estimated process, such as its moments, are here too.
 */
package org.svarkit.var;
