/**
 * Plans and runs an analysis, hands out its draws, and manages plugins.
 * It names no method: whatever is statistical belongs in another bundle.
 */
package org.svarkit.engine;
