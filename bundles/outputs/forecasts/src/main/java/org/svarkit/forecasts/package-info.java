/**
 * Unconditional forecasts of any model, and their evaluation out of sample.
 * Forecasts under conditions are in the bundle scenarios.
 */
package org.svarkit.forecasts;
