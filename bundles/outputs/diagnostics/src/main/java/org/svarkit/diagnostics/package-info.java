/**
 * Tests of a model's residuals, coefficients and stability, and of single series.
 * A test that fits one family of models only stays with that family.
 */
package org.svarkit.diagnostics;
