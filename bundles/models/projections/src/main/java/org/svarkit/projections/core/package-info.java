/** What the methods of this bundle share: named columns, the one projection, and the uncertainty of directly estimated responses. */
package org.svarkit.projections.core;
