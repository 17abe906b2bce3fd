/** Local projections on a panel of units. */
package org.svarkit.projections.panel;
