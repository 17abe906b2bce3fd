/** Quantile regressions of future values, and the densities fitted to them. */
package org.svarkit.projections.quantiles;
