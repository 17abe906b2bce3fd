/**
 * What shocks do: impulse responses, variance and historical decompositions, and the shocks themselves.
 * Each serves every model and scheme.
 */
package org.svarkit.responses;
