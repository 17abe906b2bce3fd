/**
 * Bands from resampled data, for any model that can be estimated again.
 * A new way to resample goes to replicates, and a new kind of interval to bands.
 */
package org.svarkit.bootstrap;
