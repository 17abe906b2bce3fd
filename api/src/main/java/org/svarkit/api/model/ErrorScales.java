package org.svarkit.api.model;

import java.util.List;
import org.svarkit.api.Matrix;

/**
 * A facet of a linear model whose error at each date is scaled by a factor, so that its covariance is v_t²Σ.
 *
 * @param factors one for each fitted date
 * @param future those of the dates after the sample, until they are back at 1
 */
@Facet
public record ErrorScales(List<Double> factors, List<Double> future) {
    /** Copies the lists. */
    public ErrorScales {
        factors = List.copyOf(factors);
        future = List.copyOf(future);
    }

    /** For errors that are back at a factor of 1 right after the sample. */
    public ErrorScales(List<Double> factors) {
        this(factors, List.of());
    }

    /** A model's factor at a step after its sample, counted from 0. */
    public static double ahead(LinearModel model, int step) {
        return model.facet(ErrorScales.class)
                .filter(scales -> step < scales.future.size())
                .map(scales -> scales.future.get(step))
                .orElse(1.0);
    }

    /** A model's residuals divided by their factors, if it has any. */
    public static Matrix standardResiduals(LinearModel model) {
        return standardise(model, model.rawResiduals());
    }

    /** The {@link #standardResiduals} without the zeros at excluded dates: a sample of the errors' distribution. */
    public static Matrix errorSample(LinearModel model) {
        Matrix all = standardResiduals(model);
        return model.sample().excluded() == 0
                ? all
                : all.selectRows(model.sample().includedRows());
    }

    /** Each row of a matrix [fitted date, column] divided by the model's factor for that date. */
    public static Matrix standardise(LinearModel model, Matrix rows) {
        return model.facet(ErrorScales.class).map(scales -> scales.divide(rows)).orElse(rows);
    }

    /** Each row of a matrix [fitted date, column] over the factor of its date. */
    public Matrix divide(Matrix rows) {
        return Matrix.of(rows.rows(), rows.columns(), (t, j) -> rows.get(t, j) / factors.get(t));
    }
}
