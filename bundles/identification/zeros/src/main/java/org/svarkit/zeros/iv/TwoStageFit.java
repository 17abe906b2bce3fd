package org.svarkit.zeros.iv;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.statistics.WeakInstruments;

/**
 * Two-stage least squares of one equation. It needs only second moments, so it runs on their square root in place of
 * the data. For a VAR fitted by least squares that gives the numbers of the regression itself, and it also serves
 * restricted models and posterior draws.
 *
 * @param row the equation's row of B0, with 1 for its own variable
 *
 * @param errors the equation's residual
 */
record TwoStageFit(double[] row, Matrix regressors, Matrix instruments, Matrix errors, SingleEquation fit) {

    /** @param earlier the rows of B0 that are already known */
    static TwoStageFit of(LinearModel model, Equation equation, Matrix weights, List<double[]> earlier) {
        int size = model.size();
        Matrix upper = Cholesky.ofResiduals(model.covariance()).lower().transpose();
        ExcludedLags excluded = ExcludedLags.of(model, equation);
        int lags = excluded.root().rows();
        Matrix variables = Stacks.above(
                upper, Algebra.times(excluded.root(), excluded.loadings().transpose()));
        List<double[]> current = new ArrayList<>(equation.earlierShocks() ? earlier : List.of());
        for (int variable : Names.indicesOf("equations", "variable", equation.instruments(), model.variables())) {
            current.add(Matrix.identity(size).row(variable));
        }
        Matrix instruments = Stacks.beside(
                Stacks.above(
                        Algebra.times(upper, Stacks.rows(current, size).transpose()),
                        Matrix.zeros(lags, current.size())),
                Stacks.above(Matrix.zeros(size, lags), excluded.root()));
        if (instruments.columns() < weights.columns()) {
            throw new InputException(
                    "equations",
                    "the equation of '" + equation.shock() + "' is not identified: it has " + weights.columns()
                            + " current regressors and " + instruments.columns()
                            + " instruments. List fewer regressors, or add instruments.");
        }
        int own = model.variables().indexOf(equation.variable());
        Matrix regressors = Algebra.times(variables, weights);
        SingleEquation fit = twoStage(Stacks.columns(variables, own), regressors, instruments, equation);
        Matrix row = Algebra.minus(
                Stacks.columns(Matrix.identity(size), own), Algebra.times(weights, Stacks.column(fit.coefficients())));
        return new TwoStageFit(row.toArray(), regressors, instruments, Algebra.times(variables, row), fit);
    }

    private static SingleEquation twoStage(Matrix target, Matrix regressors, Matrix instruments, Equation equation) {
        // A row of zeros changes no moment, and lets the instruments span all rows of the square root.
        UnaryOperator<Matrix> padded = root -> Stacks.above(root, Matrix.zeros(1, root.columns()));
        try {
            return SingleEquation.twoStage(padded.apply(target), padded.apply(regressors), padded.apply(instruments))
                    .get(0);
        } catch (NoSolutionException collinear) {
            throw new NoSolutionException(
                    "The equation of '" + equation.shock()
                            + "' is not identified: its instruments, or what they predict of its regressors, are linearly dependent. Drop or replace one.");
        }
    }

    /** The coefficients and the strength of the instruments, [regressor, quantity], and Sargan's test if there are spare ones. */
    Findings findings(LinearModel model, Equation equation, RunContext context) {
        List<String> names = equation.regressorsAmong(model.variables());
        int observations = model.regression().observations();
        int count = instruments.columns();
        double variance = Math.pow(Subspaces.length(errors.toArray()), 2);
        Findings findings = Findings.EMPTY;
        if (!names.isEmpty()) {
            // The excluded lags were among the model's regressors, and the other instruments are new.
            double freedom =
                    observations - model.regression().coefficients() - (count - (regressors.rows() - model.size()));
            List<double[]> rows = new ArrayList<>();
            for (int k = 0; k < names.size(); k++) {
                double correlation = Math.min(
                        1, Subspaces.length(fit.projected().column(k)) / Subspaces.length(regressors.column(k)));
                double strength =
                        correlation > 1 - 1e-10 ? Double.NaN : freedom / count / (1 / (correlation * correlation) - 1);
                warnIfWeak(strength, "'" + names.get(k) + "'", equation, context);
                rows.add(new double[] {
                    fit.coefficients()[k],
                    Math.sqrt(variance / observations * fit.inverseGram().get(k, k)),
                    strength,
                    correlation
                });
            }
            findings = Findings.of(
                            "regressors",
                            LabelledArray.of(
                                            Stacks.rows(rows, 4),
                                            new Axis("regressor", names),
                                            new Axis(
                                                    "quantity",
                                                    List.of(
                                                            "coefficient",
                                                            "standard_error",
                                                            "first_stage_f",
                                                            "partial_correlation")))
                                    .shownAs(Chart.TABLE, "Equation of " + equation.variable()))
                    .with(
                            "condition_number",
                            Subspaces.of(Subspaces.unitRows(fit.projected().transpose())
                                            .transpose())
                                    .condition());
            if (rows.stream().filter(row -> !Double.isNaN(row[2])).count() > 1) {
                double joint = freedom / count / (1 / Math.pow(leastCanonicalCorrelation(), 2) - 1);
                warnIfWeak(joint, "the worst combination of its regressors", equation, context);
                findings = findings.with("cragg_donald", joint);
            }
        }
        if (count == names.size()) {
            return findings;
        }
        double explained =
                variance - twoStage(errors, instruments, instruments, equation).sumOfSquares();
        return findings.with(
                "overidentification",
                TestStatistic.table(
                        "Spare instruments in the equation of " + equation.variable(),
                        Map.of(
                                "Sargan",
                                TestStatistic.chiSquare(observations * explained / variance, count - names.size()))));
    }

    /** Of the regressors with the instruments. */
    private double leastCanonicalCorrelation() {
        double[] correlations = Subspaces.of(Cholesky.ofResiduals(Algebra.crossProduct(regressors, regressors))
                        .whiten(fit.projected().transpose())
                        .transpose())
                .values();
        return correlations[correlations.length - 1];
    }

    /** The rule of thumb of Stock, Wright and Yogo (2002). */
    private static void warnIfWeak(double strength, String regressor, Equation equation, RunContext context) {
        if (WeakInstruments.areWeak(strength)) {
            context.warn(
                    WeakInstruments.WARNING,
                    String.format(
                            Locale.ROOT,
                            "In the equation of '%s' the first-stage F for %s is %.1f, below %d. The estimates may be far from normal,"
                                    + " and their standard errors and bands too narrow. Add an instrument, or drop a regressor.",
                            equation.shock(),
                            regressor,
                            strength,
                            WeakInstruments.THRESHOLD));
        }
    }
}
