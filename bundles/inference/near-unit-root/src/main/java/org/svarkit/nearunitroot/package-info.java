/**
 * Confidence sets that hold when a root is at or near one.
 * Tests for a unit root are in the bundle diagnostics.
 */
package org.svarkit.nearunitroot;
