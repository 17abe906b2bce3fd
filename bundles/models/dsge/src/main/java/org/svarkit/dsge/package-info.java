/**
 * Theoretical models in state-space or rational-expectations form, and their VAR representations.
 * Fundamentalness and simulation studies are here too.
 */
package org.svarkit.dsge;
