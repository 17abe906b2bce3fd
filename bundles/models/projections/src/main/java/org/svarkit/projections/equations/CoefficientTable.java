package org.svarkit.projections.equations;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.projections.core.Columns;

/** The table in which a single equation is reported. */
final class CoefficientTable {
    private CoefficientTable() {}

    /** The coefficients with their standard errors and normal p-values. */
    static LabelledArray of(Columns regressors, double[] coefficients, Matrix covariance) {
        return LabelledArray.of(
                        Matrix.of(regressors.size(), 3, (j, k) -> {
                            double error = Math.sqrt(covariance.get(j, j));
                            return k == 0 ? coefficients[j] : k == 1 ? error : PValues.normal(coefficients[j] / error);
                        }),
                        new Axis("regressor", regressors.names()),
                        new Axis("quantity", List.of("estimate", "standard_error", "p_value")))
                .shownAs(Chart.TABLE, "Coefficients");
    }
}
