package org.svarkit.diagnostics.roots;

/**
 * The Zivot-Andrews statistic without lagged changes, fast enough to simulate: the cross products of the break terms
 * are running sums, so all dates together cost one pass.
 */
final class BreakSearch {
    /** The columns: constant, trend, shift in level, shift in slope, y_(t-1), Δy_t. */
    private static final int COLUMNS = 6;

    private BreakSearch() {}

    static double leastRatio(double[] series, boolean level, boolean slope) {
        int dates = series.length;
        double[][] whole = new double[COLUMNS][COLUMNS];
        for (int t = 1; t < dates; t++) {
            add(whole, series, t);
        }
        double[][] later = new double[COLUMNS][COLUMNS];
        double[][] products = new double[COLUMNS][COLUMNS];
        double least = Double.POSITIVE_INFINITY;
        for (int row = dates - 1; row >= RootStatistics.firstBreak(dates, 0); row--) {
            add(later, series, row);
            if (row >= RootStatistics.endOfBreaks(dates)) {
                continue;
            }
            // A break term is a copy of the constant or the trend that starts at this row.
            for (int i = 0; i < COLUMNS; i++) {
                for (int j = i; j < COLUMNS; j++) {
                    products[i][j] = (i / 2 == 1 || j / 2 == 1 ? later : whole)[i][j];
                }
            }
            startSlopeAt(products, (row - 1.0) / dates);
            for (int k = 0; k < 4; k++) {
                if (k < 2 || (k == 2 ? level : slope)) {
                    partialOut(products, k);
                }
            }
            double unexplained = products[5][5] - products[4][5] * products[4][5] / products[4][4];
            int freedom = dates - 1 - (level && slope ? 5 : 4);
            least = Math.min(least, products[4][5] / Math.sqrt(products[4][4] * unexplained / freedom));
        }
        return least;
    }

    private static void add(double[][] products, double[] series, int t) {
        double time = (double) t / series.length;
        double[] row = {1, time, 1, time, series[t - 1], series[t] - series[t - 1]};
        for (int i = 0; i < COLUMNS; i++) {
            for (int j = i; j < COLUMNS; j++) {
                products[i][j] += row[i] * row[j];
            }
        }
    }

    /** Takes origin times the shift in level off the shift in slope, in an upper triangle. */
    private static void startSlopeAt(double[][] products, double origin) {
        products[3][3] += origin * (origin * products[2][2] - 2 * products[2][3]);
        for (int other = 0; other < 3; other++) {
            products[other][3] -= origin * products[other][2];
        }
        for (int other = 4; other < COLUMNS; other++) {
            products[3][other] -= origin * products[2][other];
        }
    }

    private static void partialOut(double[][] products, int column) {
        for (int i = column + 1; i < COLUMNS; i++) {
            double slope = products[column][i] / products[column][column];
            for (int j = i; j < COLUMNS; j++) {
                products[i][j] -= slope * products[column][j];
            }
        }
    }
}
