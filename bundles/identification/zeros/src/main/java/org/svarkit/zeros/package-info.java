/**
 * Schemes that give one model from equalities or a criterion: recursive, long-run, AB and max-share.
 * Checks of such restrictions are here too.
 */
package org.svarkit.zeros;
