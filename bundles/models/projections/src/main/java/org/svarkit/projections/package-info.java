/**
 * Models that estimate responses directly: local projections, distributed lags and moving averages.
 * Other single equations at a horizon, such as direct forecasts, are here too.
 */
package org.svarkit.projections;
