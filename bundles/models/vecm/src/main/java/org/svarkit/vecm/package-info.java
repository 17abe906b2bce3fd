/**
 * Cointegrated VARs: the usual, seasonal and fractional error-correction models.
 * Tests of their rank and relations are here too.
 */
package org.svarkit.vecm;
