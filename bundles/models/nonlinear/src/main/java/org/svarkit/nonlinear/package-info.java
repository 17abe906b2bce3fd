/**
 * Nonlinear VARs without regimes or drift: asymmetric, nonparametric and noncausal.
 * Tests of these forms are here too.
 */
package org.svarkit.nonlinear;
