package org.svarkit.vecm;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.vecm.fit.Spaces;
import org.svarkit.vecm.fit.SwitchingAlgorithm;

/**
 * What a VECM reports beside its form in levels.
 *
 * @param levels the labels of β's rows
 */
record VecmReport(LinearModel model, ReducedRank data, Estimates estimates, List<String> levels) {
    private static final double ALMOST_UNIT_ROOT = 0.98;
    private static final double REJECTED = 0.05;

    Findings findings(RunContext context) {
        Specification specification = Specification.of(model);
        int size = model.size();
        int rank = estimates.rank();
        Axis variables = new Axis("variable", model.variables());
        Matrix errors =
                ((LevelsCovariance) model.facet(CoefficientCovariance.class).orElseThrow()).standardErrors();
        ReducedRank.Canonical canonical = data.canonical();
        Matrix relations = Algebra.times(
                LagRegression.rawRegressors(model.sample(), model.lags()),
                Algebra.times(specification.form().levels(), estimates.beta()));
        Findings findings = Findings.EMPTY
                .with("rank", rank)
                .with(
                        "eigenvalues",
                        LabelledArray.of(canonical.eigenvalues(), Axis.range("number", 1, size))
                                .shownAs(Chart.TABLE, "Squared canonical correlations"));
        if (rank > 0) {
            findings = findings.with("beta", byTerm(estimates.beta(), "Cointegrating relations, beta"))
                    .withAll(betaErrors(specification, context))
                    .with(
                            "alpha",
                            LabelledArray.of(estimates.alpha(), variables, relation())
                                    .shownAs(Chart.TABLE, "Loadings, alpha"))
                    .with(
                            "alpha_standard_errors",
                            LabelledArray.of(errors.block(0, 0, size, rank), variables, relation())
                                    .shownAs(Chart.TABLE, "Standard errors of alpha"))
                    .with(
                            "eigenvectors",
                            byTerm(canonical.leading(rank), "")
                                    .shownAs(Chart.NONE, "Unrestricted relations of unit variance"))
                    .with(
                            "error_correction",
                            LabelledArray.of(
                                            relations.transpose(),
                                            relation(),
                                            Axis.dates(model.sample().fittedDates()))
                                    .shownAs(Chart.LINES, "Error-correction terms, as they enter at each date"));
        }
        double next = Companion.roots(model).stream()
                .skip(size - rank)
                .mapToDouble(Companion.Root::real)
                .max()
                .orElse(0);
        if (next > ALMOST_UNIT_ROOT) {
            context.warn(
                    "extra-unit-root",
                    String.format(
                            Locale.ROOT,
                            "Beside the %d imposed unit roots the model has one of %.3f, so its long run is poorly determined. The rank may be too high, or a series I(2). Check the rank with 'rank-test', and the changes for a unit root.",
                            size - rank,
                            next));
        }
        return findings.with("gamma", lagged(estimates.gamma(), "Coefficients of the lagged differences, gamma"))
                .with("gamma_standard_errors", lagged(errors, "Standard errors of gamma"))
                .with("long_run_condition_number", Granger.condition(model))
                .withAll(specification
                        .spaces()
                        .map(spaces -> test(spaces, context))
                        .orElse(Findings.EMPTY));
    }

    private Axis relation() {
        return Axis.range("relation", 1, estimates.rank());
    }

    private LabelledArray byTerm(Matrix values, String title) {
        return LabelledArray.of(values, new Axis("term", levels), relation()).shownAs(Chart.TABLE, title);
    }

    /** The last columns, which belong to the lagged differences. */
    private LabelledArray lagged(Matrix coefficients, String title) {
        int width = model.size() * (model.lags() - 1);
        return Coefficients.ofLags(
                        model.variables(), coefficients.block(0, coefficients.columns() - width, model.size(), width))
                .shownAs(Chart.TABLE, title);
    }

    /** The static regression's estimate is not mixed normal, so it has none. */
    private Findings betaErrors(Specification specification, RunContext context) {
        Spaces spaces = specification.asNormalised(estimates);
        if (!spaces.identifyBeta(estimates)) {
            context.warn(
                    "beta-not-identified",
                    "The restrictions on beta do not tell the relations apart, so beta and alpha are one of many pairs with the same product."
                            + " Responses, forecasts and the test are not affected. To interpret the relations, add restrictions on beta.");
            return Findings.EMPTY;
        }
        if (specification.estimation() == VecmEstimator.Estimation.ENGLE_GRANGER) {
            return Findings.EMPTY;
        }
        Matrix root = new SwitchingAlgorithm(data, spaces).betaRoot(estimates);
        return Findings.of(
                "beta_standard_errors",
                byTerm(
                        Matrix.of(
                                levels.size(),
                                estimates.rank(),
                                (i, j) -> Subspaces.length(root.row(j * levels.size() + i))),
                        "Standard errors of beta"));
    }

    private Findings test(Spaces spaces, RunContext context) {
        int binding = spaces.binding(estimates);
        if (binding == 0) {
            return Findings.EMPTY;
        }
        TestStatistic test = TestStatistic.chiSquare(
                2 * (data.logLikelihood(estimates.rank()) - data.logLikelihood(estimates)), binding);
        if (test.pValue() < REJECTED) {
            context.warn(
                    "restrictions-rejected",
                    String.format(
                            Locale.ROOT,
                            "The likelihood ratio test rejects the VECM's restrictions (p = %.3g). Consider relaxing one.",
                            test.pValue()));
        }
        return Findings.of(
                "restrictions_test",
                TestStatistic.table(
                        "Test against the unrestricted model of this rank", Map.of("likelihood ratio", test)));
    }
}
