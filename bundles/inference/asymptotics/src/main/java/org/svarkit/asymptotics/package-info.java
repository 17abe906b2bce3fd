/**
 * Standard errors and bands from the estimates' limiting normal distribution.
 * The estimator supplies that distribution; these methods carry it to the outputs.
 */
package org.svarkit.asymptotics;
