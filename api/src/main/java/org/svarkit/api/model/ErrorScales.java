package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;

/** A facet of a linear model whose error at each fitted date is scaled by a factor, so that its covariance is v_t²Σ. */
public record ErrorScales(List<Double> factors) {
    public ErrorScales {
        factors = List.copyOf(factors);
    }

    /** A model's residuals divided by their factors, if it has any. */
    public static Matrix standardResiduals(LinearModel model) {
        return standardise(model, model.residuals());
    }

    /** Each row of a matrix [fitted date, column] divided by the model's factor for that date. */
    public static Matrix standardise(LinearModel model, Matrix rows) {
        return model.facet(ErrorScales.class).map(scales -> scales.divide(rows)).orElse(rows);
    }

    public Matrix divide(Matrix rows) {
        return Matrix.of(rows.rows(), rows.columns(), (t, j) -> rows.get(t, j) / factors.get(t));
    }
}
