package org.svarkit.itests.meeting;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.result.Results;
import org.svarkit.fixtures.Product;

class VolatilityModelsInUnitsIT {
    private static final String FOUND = "outputs/volatility-models/";

    /** From 1990Q1 the variances of unit A change, and those of B do not. */
    private static Results run(String model) {
        Random random = new Random(3);
        double[] later = {3, 0.5, 1, 1};
        Dataset data = Dataset.of(
                Period.quarter(1960, 1),
                List.of("A.p", "A.q", "B.p", "B.q"),
                Matrix.of(240, 4, (t, i) -> (t < 120 ? 1 : later[i]) * random.nextGaussian()));
        return Product.run("""
            {"model": %s, "outputs": [{"method": "volatility-models", "candidates":
              {"break": {"method": "volatility-break", "breaks": ["1990Q1"], "starts": 2}}}]}""".formatted(model), data);
    }

    @Test
    void eachUnitIsJudgedAsItsOwnVarAndTheCriteriaAddUp() {
        Results panel = run("""
            {"method": "panel-var", "variables": ["p", "q"], "lags": 1}""");
        double[] sums = new double[10];
        for (String unit : List.of("A", "B")) {
            Results alone = run("""
                {"method": "var", "variables": ["%1$s.p", "%1$s.q"], "lags": 1}""".formatted(unit));
            double[] criteria = alone.array(FOUND + "criteria").toArray();
            assertArrayEquals(
                    criteria, panel.array(FOUND + "units/" + unit + "/criteria").toArray(), 1e-5);
            Arrays.setAll(sums, cell -> sums[cell] + criteria[cell]);
            String residuals = FOUND + "standardised_residuals/break";
            assertEquals(
                    alone.array(residuals).get(unit + ".q", "1995Q1"),
                    panel.array(residuals).get(unit + ".q", "1995Q1"),
                    1e-4);
        }
        assertArrayEquals(sums, panel.array(FOUND + "criteria").toArray(), 1e-5);
        assertEquals("break", panel.findings().words(FOUND + "units/A/chosen/sic"));
        assertEquals("constant", panel.findings().words(FOUND + "units/B/chosen/sic"));
        assertFalse(Product.warnings(panel).contains("units-mixed"));
    }
}
