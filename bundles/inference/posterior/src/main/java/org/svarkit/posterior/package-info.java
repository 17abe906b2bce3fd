/**
 * Draws and credible bands from any model's posterior, and saved draws.
 * A sampler belongs with its model; this bundle runs it.
 */
package org.svarkit.posterior;
