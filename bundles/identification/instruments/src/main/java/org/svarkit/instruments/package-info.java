/**
 * Identification by external instruments and high-frequency surprises.
 * Inference that is robust to weak instruments is here too.
 */
package org.svarkit.instruments;
