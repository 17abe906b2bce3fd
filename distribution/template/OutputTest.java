package @package@;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.testkit.OutputContract;

/** Inherits the checks that every output must pass, and adds one of its own formula. */
class @class@Test extends OutputContract {

    @Override
    protected String step() {
        return "{\"method\": \"@method@\", \"partial\": true}";
    }

    /** With three variables it is (r12 − r13·r23) / √((1 − r13²)(1 − r23²)). */
    @Test
    void aPartialCorrelationFollowsFromThePlainOnes() {
        Results results = run(data(1));
        LabelledArray covariance = results.array("model/covariance");
        Matrix r = Matrix.of(3, 3, (i, j) -> covariance.at(i, j) / Math.sqrt(covariance.at(i, i) * covariance.at(j, j)));

        double expected = (r.get(0, 1) - r.get(0, 2) * r.get(1, 2))
                / Math.sqrt((1 - r.get(0, 2) * r.get(0, 2)) * (1 - r.get(1, 2) * r.get(1, 2)));
        assertEquals(expected, results.array("outputs/@method@/estimate").get("y1", "y2"), 1e-12);
    }
}
