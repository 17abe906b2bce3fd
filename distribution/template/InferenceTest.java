package @package@;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.testkit.InferenceContract;

/** Inherits the checks that all bands must pass, and adds one against a closed form. */
class @class@Test extends InferenceContract {

    @Override
    protected String step() {
        return "{\"method\": \"@method@\", \"draws\": 400}";
    }

    /** A Gaussian standard deviation σ has the standard error σ/√(2T), and a 68% band is two of those wide. */
    @Test
    void theBandOfAStandardDeviationHasItsTheoreticalWidth() {
        LabelledArray responses = run(data(1)).array("outputs/responses/estimate");
        int cell = responses.cell("y1", "y1", 0);
        Band band = responses.bands().get(0);

        double expected = 2 * responses.value(cell) / Math.sqrt(2 * 298);
        assertEquals(expected, band.upper(cell) - band.lower(cell), 0.15 * expected);
    }
}
