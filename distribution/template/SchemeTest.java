package @package@;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.testkit.IdentificationContract;

/** Inherits the checks that every scheme must pass, and adds one of this scheme's own formula. */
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
}
