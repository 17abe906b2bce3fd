package org.svarkit.statistical.likelihood;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.optimise.Curvature;

/**
 * A maximum of the likelihood.
 *
 * @param model with the new coefficients and their residuals
 * @param names of the identified shocks, which come first
 * @param impact all K columns
 * @param shocks [shock][date]
 * @param covariance of the distribution's parameters
 */
public record LikelihoodMaximum(
        LinearModel model,
        List<String> names,
        Matrix impact,
        double[] parameters,
        double[][] shocks,
        Matrix covariance) {

    public Axis shockAxis() {
        return new Axis("shock", names);
    }

    public Axis dateAxis() {
        return IncludedObservations.dates(model.sample());
    }

    /** The standard errors of an array that is a function of the parameters. */
    public LabelledArray errors(Function<double[], LabelledArray> array, String title) {
        LabelledArray estimate = array.apply(parameters);
        return LabelledArray.of(
                        Curvature.errorsOf(moved -> array.apply(moved).toArray(), parameters, covariance),
                        estimate.axes().toArray(Axis[]::new))
                .shownAs(Chart.TABLE, title);
    }

    /** The charts of the shocks' variances, given as [shock][date], and of the residuals over their implied deviations. */
    public Findings variances(double[][] variances) {
        Matrix residuals = model.regression().residuals();
        Matrix standardised = Matrix.of(model.size(), shocks[0].length, (i, t) -> {
            double variance = 0;
            for (int k = 0; k < variances.length; k++) {
                variance += impact.get(i, k) * impact.get(i, k) * variances[k][t];
            }
            return residuals.get(t, i) / Math.sqrt(variance);
        });
        return Findings.of(
                        "variances",
                        LabelledArray.of(Matrix.ofRows(Arrays.copyOf(variances, names.size())), shockAxis(), dateAxis())
                                .shownAs(Chart.LINES, "Variances of the shocks"))
                .with(
                        "standardised_residuals",
                        LabelledArray.of(standardised, new Axis("variable", model.variables()), dateAxis())
                                .shownAs(Chart.LINES, "Residuals over their fitted standard deviations"));
    }

    /** [date, shock]: the shocks over their standard deviations, centred. */
    public Matrix standardised(double[][] variances) {
        return Algebra.centred(
                Matrix.of(shocks[0].length, shocks.length, (t, k) -> shocks[k][t] / Math.sqrt(variances[k][t])));
    }
}
