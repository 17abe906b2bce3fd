package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;

/** Under a flat prior, the band of an instrumented impact is as wide as two-stage least squares makes it. */
class InstrumentPosteriorIT {
    private static final int DATES = 1500;

    @ParameterizedTest
    @ValueSource(ints = {DATES, DATES / 3})
    void theBandHoldsTheErrorOfTheCovariance(int overlap) {
        Dataset all = Simulated.var(
                7,
                DATES,
                Matrix.of(3, 3, (i, j) -> i == j && i < 2 ? 0.5 : 0),
                Matrix.ofRows(new double[] {1, 0, 0}, new double[] {0.5, 0.8, 0}, new double[] {1, 0, 0.3}));
        Dataset data = all.with(
                Series.of("z", all.dates(), row -> row < overlap ? all.get("y3").get(row) : Double.NaN));
        LabelledArray responses = Product.run("""
{"format": 1, "model": {"method": "bvar", "variables": ["y1", "y2"], "lags": 1, "prior": {"method": "flat"}},
 "identification": {"method": "instrument", "instrument": "z", "shock": "s", "raises": "y1"},
 "outputs": [{"method": "responses", "horizon": 0, "scale": {"s": {"variable": "y1", "impact": 1}}}],
 "inference": {"method": "posterior", "draws": 2000, "levels": [0.9]}}
""", data).array("outputs/responses/estimate");
        int cell = responses.cell("y2", "s", 0);
        double width = 2 * 1.645 * 0.8 * Math.sqrt((1 + 0.3 * 0.3) / overlap);
        assertEquals(
                width,
                responses.bands().get(0).upper(cell) - responses.bands().get(0).lower(cell),
                0.12 * width);
    }
}
