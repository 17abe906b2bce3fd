/** Local projections with constant coefficients: on a named series, or on the one-step errors of a VAR. */
package org.svarkit.projections.linear;
