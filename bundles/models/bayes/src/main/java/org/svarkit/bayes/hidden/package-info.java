/** Bayesian VARs in series that are not observed: shadow rates, and cycles around trends. */
package org.svarkit.bayes.hidden;
