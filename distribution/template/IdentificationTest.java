package @package@;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Results;
import org.svarkit.testkit.IdentificationContract;
import org.svarkit.testkit.TestPlatform;

/** Inherits the checks that every scheme must pass, and adds one of its own formula and one of an analysis. */
class @class@Test extends IdentificationContract<@class@.Options> {

    @Override
    protected @class@ scheme() {
        return new @class@();
    }

    @Override
    protected @class@.Options options() {
        return new @class@.Options(Optional.empty());
    }

    @Test
    void theLastVariableRespondsOnlyToItsOwnShock() {
        StructuralModel found = identify(data(1));

        double deviation = Math.sqrt(found.model().covariance().get(2, 2));
        assertArrayEquals(new double[] {0, 0, deviation}, found.impact().row(2), 1e-12);
    }

    @Test
    void runsInAnAnalysis() {
        Results results = TestPlatform.run("""
                {"format": 1,
                 "model": {"method": "var", "variables": ["y1", "y2", "y3"], "lags": 2},
                 "identification": {"method": "@method@"},
                 "outputs": [{"method": "responses", "horizon": 0}]}
                """, data(1));

        assertArrayEquals(
                identify(data(1)).impact().toArray(),
                results.array("identification/impact").toArray(),
                1e-8);
    }
}
