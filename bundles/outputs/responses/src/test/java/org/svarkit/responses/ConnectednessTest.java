package org.svarkit.responses;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;

/** Connectedness against Diebold and Yilmaz's table and closed forms. */
class ConnectednessTest {
    @Test
    void dieboldAndYilmazHaveTheirTable() {
        Findings found = Product.run("""
  {"model": {"method": "var", "variables": ["SP500", "R_10Y", "DJUBSCOM", "USDX"], "lags": 4}, "outputs": [{"method": "connectedness", "horizon": 10}]}""", Product.sharedData("diebold-yilmaz-2012.csv"))
                .findings()
                .group("outputs/connectedness");
        assertEquals(12.5921, found.number("total"), 5e-5);
        assertArrayEquals(
                new double[] {88.76, 81.45, 93.69, 85.73},
                IntStream.range(0, 4)
                        .mapToDouble(i -> found.array("table").at(i, i))
                        .toArray(),
                0.005);
        assertEquals(
                0,
                Arrays.stream(Runs.pick(found.array("directional"), "direction", "net"))
                        .sum(),
                1e-10);
    }

    /** With y2 = 0.2·y1(−1) + 0.3·y2(−1) + e2 and y1 = 0.5·y1(−1) + e1, e1 reaches y2 through 0.2L/((1 − 0.5L)(1 − 0.3L)). */
    @Test
    void aBandHoldsTheSpectrumBetweenItsFrequencies() {
        Findings found = Product.run("""
  {"model": {"method": "given-var", "variables": ["y1", "y2"], "lag_coefficients": [[[0.5, 0], [0.2, 0.3]]], "covariance": [[1, 0], [0, 1]]},
   "identification": "recursive",
   "outputs": [{"method": "connectedness", "horizon": 80, "shares": "identified", "periods": [5, 20]}]}""", Runs.pair(1, 50)).findings().group("outputs/connectedness");
        double inBand = 0;
        double all = 0;
        for (int point = 0; point < 10_000; point++) {
            double frequency = Math.PI * (point + 0.5) / 10_000;
            double own = 1 / (1.09 - 0.6 * Math.cos(frequency));
            double other = 0.04 * own / (1.25 - Math.cos(frequency));
            all += own + other;
            inBand += frequency > 2 * Math.PI / 20 && frequency < 2 * Math.PI / 5 ? other : 0;
        }
        assertEquals(100 * inBand / all, found.array("table_by_band").get("5 to 20", "y2", "y1"), 1e-6);
        assertEquals(
                found.number("total"),
                Arrays.stream(found.array("total_by_band").toArray()).sum(),
                1e-10);
    }
}
