/**
 * The language in which schemes state restrictions: its parser and evaluator.
 * A new kind of quantity to restrict belongs here, and then serves every scheme.
 */
package org.svarkit.restrictions;
