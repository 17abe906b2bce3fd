package org.svarkit.nonlinear.noncausal;

import org.svarkit.numerics.linear.Subspaces;

/**
 * What a noncausal model says of the dates after an origin. Both arrays are linear in the same inputs: the last centred
 * data, oldest first, and then whitened errors that are drawn for the future.
 *
 * @param data the future data, by date and variable
 * @param errors the whitened errors of each date at which the known data determine some or all of them
 * @param implied for each of those errors, whether it is determined and not drawn
 */
record Future(double[][] data, double[][] errors, boolean[] implied) {
    /** The periods past the horizon after which the data are taken to be at their mean. */
    static final int BEYOND = 50;

    /** The log density of the implied errors given the drawn ones, up to a constant; each date's errors are jointly t. */
    double logWeight(double[] inputs, int size, double degrees) {
        double sum = 0;
        for (int first = 0; first < errors.length; first += size) {
            double all = 0;
            double drawn = 0;
            int drawnCount = 0;
            for (int row = first; row < first + size; row++) {
                double square = Math.pow(Subspaces.dot(errors[row], inputs), 2);
                all += square;
                drawn += implied[row] ? 0 : square;
                drawnCount += implied[row] ? 0 : 1;
            }
            sum += (degrees + drawnCount) / 2 * Math.log1p(drawn / degrees)
                    - (degrees + size) / 2 * Math.log1p(all / degrees);
        }
        return sum;
    }
}
