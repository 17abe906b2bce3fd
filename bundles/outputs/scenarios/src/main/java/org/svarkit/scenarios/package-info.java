/**
 * Paths under other shocks or conditions: scenarios, counterfactuals and cycle accounting.
 * Each serves every linear model and scheme.
 */
package org.svarkit.scenarios;
