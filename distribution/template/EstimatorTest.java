package @package@;

import static org.junit.jupiter.api.Assertions.assertEquals;

import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.testkit.EstimatorContract;

/** Inherits the checks that every estimator must pass, and adds one of its own formula. */
class @class@Test extends EstimatorContract {

    @Override
    protected String step() {
        return "{\"method\": \"@method@\", \"variables\": [\"y1\", \"y2\", \"y3\"], \"lags\": 2}";
    }

    @Test
    void theResidualsAreOrthogonalToTheRegressorsAndGiveTheCovariance() {
        LinearModel model = model(data(1));
        Matrix residuals = model.regression().residuals();

        assertEquals(0, Algebra.maxAbs(Algebra.crossProduct(model.regression().regressors(), residuals)), 1e-9);
        assertEquals(Algebra.crossProduct(residuals, residuals).get(0, 1) / 298, model.covariance().get(0, 1), 1e-12);
    }
}
