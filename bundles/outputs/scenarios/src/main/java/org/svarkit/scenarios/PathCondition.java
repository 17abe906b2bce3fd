package org.svarkit.scenarios;

/**
 * lower ≤ Σ weight · x ≤ upper, where x is a value's distance from the forecast without shocks, or else a shock.
 *
 * @param cells the numbers of those values or shocks, counted step by step
 */
record PathCondition(int[] cells, double[] weights, double lower, double upper, boolean isOnShocks) {
    static PathCondition onValue(int cell, double distance) {
        return new PathCondition(new int[] {cell}, new double[] {1}, distance, distance, false);
    }

    boolean isExact() {
        return lower == upper;
    }

    double sum(double[] all) {
        double sum = 0;
        for (int k = 0; k < cells.length; k++) {
            sum += weights[k] * all[cells[k]];
        }
        return sum;
    }

    /** The weights on all of so many cells. */
    double[] dense(int count) {
        double[] all = new double[count];
        for (int k = 0; k < cells.length; k++) {
            all[cells[k]] += weights[k];
        }
        return all;
    }
}
