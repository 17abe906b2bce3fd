/**
 * Models of a large panel through a few factors: FAVAR and dynamic factor models.
 * Principal components and criteria for the number of factors are here too.
 */
package org.svarkit.factors;
