/**
 * The exporter of charts as PDF.
 * It stands apart so that its large library loads only when needed.
 */
package org.svarkit.pdf;
