/**
 * The Gogo shell and its commands.
 * It holds no statistics and no list of methods.
 */
package org.svarkit.shell;
