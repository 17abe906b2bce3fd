/**
 * Readers of data files: text, workbooks and the formats of other programs.
 * A new file format or table layout belongs here.
 */
package org.svarkit.data;
