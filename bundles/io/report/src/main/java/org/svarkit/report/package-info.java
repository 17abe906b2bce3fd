/**
 * Exporters of results: JSON, tidy tables, charts, LaTeX and the HTML report.
 * They draw from the axes and hints of arrays, and know no method by name.
 */
package org.svarkit.report;
