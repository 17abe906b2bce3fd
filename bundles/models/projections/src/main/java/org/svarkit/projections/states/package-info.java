/** Local projections whose coefficients depend on a state. */
package org.svarkit.projections.states;
