/** Single equations: distributed lags, two-stage least squares, tests of predictability and direct forecasts. */
package org.svarkit.projections.equations;
