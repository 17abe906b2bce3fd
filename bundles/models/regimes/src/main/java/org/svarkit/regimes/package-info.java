/**
 * VARs that switch between regimes: Markov-switching, threshold and smooth-transition.
 * Both their frequentist and their Bayesian estimators belong here.
 */
package org.svarkit.regimes;
