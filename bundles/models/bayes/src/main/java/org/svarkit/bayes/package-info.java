/**
 * Bayesian VARs with constant parameters, and their priors.
 * The inference that draws from any posterior is in the bundle posterior.
 */
package org.svarkit.bayes;
