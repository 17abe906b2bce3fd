package org.svarkit.nonlinear.flexible;

/** A facet of a model that estimates the density of the next observation. */
interface Density {

    /** The density of all variables at a row of the sample, or just after its end, given the rows before. */
    Predictive at(int row);

    /** The density of one observation. */
    interface Predictive {
        double joint(double[] values);

        double marginal(int variable, double value);
    }
}
