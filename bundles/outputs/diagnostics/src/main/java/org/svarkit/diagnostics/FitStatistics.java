package org.svarkit.diagnostics;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Gaussian;

/** The statistics that are usually printed under a regression (Rummel 2015, Tables 1 and 2). */
@Component(service = Output.class, property = Method.NAME + "=fit")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FitStatistics extends ModelTest<NoOptions> {
    private static final Axis STATISTICS = new Axis(
            "statistic",
            List.of(
                    "r_squared",
                    "adjusted_r_squared",
                    "sum_of_squares",
                    "standard_error",
                    "f_statistic",
                    "log_likelihood",
                    "aic",
                    "sic",
                    "mean",
                    "standard_deviation"));

    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "How well each equation and the system fit: R², t-ratios, Gaussian likelihoods and information criteria.",
                "Rummel (2015), Tables 1 and 2",
                "{\"method\": \"fit\"}");
    }

    @Override
    public Domain domain(NoOptions options) {
        return Domain.linear(
                "R², t-ratios and these criteria describe one regression for all dates. A nonlinear model reports its own fit under model; for its shocks use diagnostics.");
    }

    @Override
    Findings test(LinearModel model, NoOptions options, RunContext context) {
        Regression regression = model.regression();
        int dates = regression.observations();
        Matrix coefficients = Coefficients.of(model);
        Matrix product = Algebra.crossProduct(regression.residuals(), regression.residuals());
        Matrix targets = regression.targets();
        double[] scales =
                Arrays.stream(regression.rows()).mapToDouble(regression::scale).toArray();
        Matrix equations = Matrix.ofRows(IntStream.range(0, model.size())
                .mapToObj(i -> equation(
                        targets.column(i),
                        scales,
                        product.get(i, i),
                        Arrays.stream(regression.columns())
                                .filter(j -> coefficients.get(i, j) != 0)
                                .count()))
                .toArray(double[][]::new));
        double deviance = -2 * (Gaussian.logLikelihood(product, dates) - model.size() * logJacobian(scales)) / dates;
        double share = model.size() * regression.coefficients() / dates;
        Axis names = new Axis("equation", model.variables());
        Findings findings = Findings.of(
                        "equations",
                        LabelledArray.of(equations.transpose(), STATISTICS, names)
                                .shownAs(Chart.TABLE, "Fit of each equation"))
                .with(
                        "determinant",
                        Math.exp(Cholesky.ofResiduals(model.covariance()).logDeterminant()))
                .with("determinant_ml", Math.exp(Gaussian.logDeterminant(product, dates)))
                .with("aic", deviance + 2 * share)
                .with("hqc", deviance + 2 * Math.log(Math.log(dates)) * share)
                .with("sic", deviance + Math.log(dates) * share);
        return model.facet(CoefficientCovariance.class)
                .map(covariance -> findings.with(
                        "t_ratios",
                        LabelledArray.of(
                                        Matrix.of(coefficients.columns(), model.size(), (j, i) -> {
                                            double variance = covariance
                                                    .among(new int[] {i * coefficients.columns() + j})
                                                    .get(0, 0);
                                            return variance > 0
                                                    ? coefficients.get(i, j) / Math.sqrt(variance)
                                                    : Double.NaN;
                                        }),
                                        new Axis("regressor", Coefficients.names(model.sample(), model.lags())),
                                        names)
                                .shownAs(Chart.TABLE, "t-ratios")))
                .orElse(findings);
    }

    private static double logJacobian(double[] scales) {
        return Arrays.stream(scales).map(Math::log).sum();
    }

    /** @param target divided by the scales of the errors, so that its mean and its sum of squares are weighted ones */
    private static double[] equation(double[] target, double[] scales, double squares, long regressors) {
        double dates = target.length;
        double[] constant = Arrays.stream(scales).map(scale -> 1 / scale).toArray();
        double mean = Subspaces.dot(constant, target) / Subspaces.dot(constant, constant);
        double total = IntStream.range(0, target.length)
                .mapToDouble(t -> Math.pow(target[t] - mean * constant[t], 2))
                .sum();
        double variance = squares / (dates - regressors);
        double likelihood = -dates / 2 * (1 + Math.log(2 * Math.PI * squares / dates)) - logJacobian(scales);
        return new double[] {
            1 - squares / total,
            1 - variance * (dates - 1) / total,
            squares,
            Math.sqrt(variance),
            regressors > 1 ? (total - squares) / (regressors - 1) / variance : Double.NaN,
            likelihood,
            (2 * regressors - 2 * likelihood) / dates,
            (Math.log(dates) * regressors - 2 * likelihood) / dates,
            mean,
            Math.sqrt(total / (dates - 1))
        };
    }
}
