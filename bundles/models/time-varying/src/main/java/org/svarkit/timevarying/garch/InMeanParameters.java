package org.svarkit.timevarying.garch;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regimes.Garch;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/**
 * B0 y_t = C x_t + Λ(L)σ_t + w_t with σ²_t = c + γw²_(t-1) + gσ²_(t-1) (Kilian and Lütkepohl 2017, equations 18.6.1 and
 * 18.6.2). Effects are measured from each shock's standard deviation at and before the first date.
 *
 * @param coefficients C, [equation, regressor]
 * @param first σ at and before the first date
 */
record InMeanParameters(
        Matrix equations,
        Matrix coefficients,
        List<Effect> effects,
        double[] constants,
        List<Garch> weights,
        double[] first) {

    record Effect(int equation, int shock, int lag, double size) {}

    /** Both are [shock][date]; the deviations go one date past the sample. */
    record Path(double[][] shocks, double[][] deviations) {}

    Path path(Matrix regressors, Matrix targets) {
        double[][] shocks = Dense.rows(Algebra.minus(
                Algebra.times(equations, targets.transpose()), Algebra.times(coefficients, regressors.transpose())));
        double[][] deviations = new double[shocks.length][targets.rows() + 1];
        IntStream.range(0, shocks.length).forEach(k -> deviations[k][0] = first[k]);
        for (int t = 0; t < targets.rows(); t++) {
            for (Effect effect : effects) {
                shocks[effect.equation()][t] -= effect.size()
                        * (deviations[effect.shock()][Math.max(0, t - effect.lag())] - first[effect.shock()]);
            }
            for (int k = 0; k < shocks.length; k++) {
                deviations[k][t + 1] = next(k, shocks[k][t], deviations[k][t]);
            }
        }
        return new Path(shocks, deviations);
    }

    Path path(Sample sample) {
        return path(
                LagRegression.rawRegressors(
                        sample, (coefficients.columns() - sample.terms().size()) / first.length),
                LagRegression.rawTargets(sample));
    }

    double next(int shock, double value, double deviation) {
        return Math.sqrt(constants[shock]
                + weights.get(shock).arch() * value * value
                + weights.get(shock).garch() * deviation * deviation);
    }

    Findings report(Sample sample, List<String> names) {
        Axis shock = new Axis("shock", names);
        int lags = (coefficients.columns() - sample.terms().size()) / first.length;
        return Findings.of(
                        "a",
                        LabelledArray.of(equations, shock, new Axis("variable", sample.variables()))
                                .shownAs(Chart.TABLE, "B0"))
                .with(
                        "coefficients",
                        LabelledArray.of(coefficients, shock, new Axis("regressor", Coefficients.names(sample, lags)))
                                .shownAs(Chart.TABLE, "Coefficients of the structural equations"))
                .with(
                        "garch",
                        LabelledArray.of(
                                        Matrix.of(
                                                3,
                                                first.length,
                                                (row, k) -> row == 0
                                                        ? constants[k]
                                                        : row == 1
                                                                ? weights.get(k).arch()
                                                                : weights.get(k).garch()),
                                        new Axis("parameter", List.of("constant", "arch", "garch")),
                                        shock)
                                .shownAs(Chart.TABLE, "GARCH parameters"))
                .with(
                        "standard_deviations",
                        LabelledArray.of(
                                        Matrix.ofRows(path(sample).deviations())
                                                .block(0, 0, first.length, sample.fittedRows()),
                                        shock,
                                        Axis.dates(sample.fittedDates()))
                                .shownAs(Chart.LINES, "Conditional standard deviations of the shocks"));
    }
}
