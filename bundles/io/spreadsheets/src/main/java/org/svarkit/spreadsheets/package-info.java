/**
 * Excel workbooks, opened for the readers and written by an exporter.
 * It stands apart so that its large libraries load only when needed.
 */
package org.svarkit.spreadsheets;
