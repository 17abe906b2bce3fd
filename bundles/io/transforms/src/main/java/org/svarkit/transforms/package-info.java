/**
 * Functions from series to series that formulas can call: logs, differences, filters and seasonal dummies.
 * A transform that serves one method only stays with that method.
 */
package org.svarkit.transforms;
