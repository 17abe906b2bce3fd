/**
 * VARs whose coefficients or volatilities drift: TVP, stochastic volatility and GARCH in mean.
 * Both their frequentist and their Bayesian estimators belong here.
 */
package org.svarkit.timevarying;
