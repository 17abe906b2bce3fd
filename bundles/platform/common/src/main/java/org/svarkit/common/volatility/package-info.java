/** The steps that all samplers with stochastic volatility share. */
package org.svarkit.common.volatility;
