/**
 * VARs of many units or series, stacked into one: panel, global, spatial and sparse.
 * The engine identifies shocks within their units.
 */
package org.svarkit.panels;
