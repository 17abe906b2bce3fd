/**
 * Set identification by signs, zeros and narratives, and schemes that pick one member of the set.
 * Inference that needs the geometry of the set is here too.
 */
package org.svarkit.signs;
