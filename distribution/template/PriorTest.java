package @package@;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.testkit.PriorContract;
import org.svarkit.testkit.TestPlatform;

/** Inherits the checks that every prior must pass, and adds one of its own formula. */
class @class@Test extends PriorContract {

    @Override
    protected String step() {
        return "{\"method\": \"@method@\"}";
    }

    /** With one variable and one lag the posterior mean is Sxy / (Sxx + s²/λ²), in deviations from the means. */
    @Test
    void thePosteriorMeanIsARidgeEstimate() {
        Dataset data = data(1);
        Series y = data.get("y1");
        Matrix pairs = Algebra.centred(Matrix.of(y.size() - 1, 2, (t, i) -> y.get(t + i)));
        Matrix sums = Algebra.crossProduct(pairs, pairs);
        Matrix all = Algebra.centred(Matrix.of(y.size(), 1, (t, i) -> y.get(t)));
        double variance = Algebra.crossProduct(all, all).get(0, 0) / y.size();

        LabelledArray responses = TestPlatform.run("""
                {"model": {"method": "bvar", "variables": ["y1"], "lags": 1, "prior": {"method": "@method@", "lambda": 0.1}},
                 "identification": {"method": "recursive"}, "outputs": [{"method": "responses", "horizon": 1}]}
                """, data).array("outputs/responses/estimate");

        double slope = responses.value(1) / responses.value(0);
        assertEquals(sums.get(0, 1) / (sums.get(0, 0) + variance / 0.01), slope, 1e-12);
    }
}
