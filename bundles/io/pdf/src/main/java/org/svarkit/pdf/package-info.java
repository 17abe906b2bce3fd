/**
 * The exporters of figures that need a font: PDF, PNG and SVG.
 * They stand apart so that their large library loads only when needed.
 */
package org.svarkit.pdf;
