/**
 * Code that several built-in bundles share and that plugins do not need.
 * Each bundle compiles in its own copy, so no object of these types may pass between bundles.
 */
package org.svarkit.common;
