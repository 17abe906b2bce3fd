package org.svarkit.zeros.checks;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.zeros.Ordering;

/** Suggests zeros in a recursive B0 (Kilian and Lütkepohl 2017, section 8.5.4). */
@Component(service = Output.class, property = Method.NAME + "=partial-correlations")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PartialCorrelations implements Output<PartialCorrelations.Options> {

    public record Options(
            @Option(value = "A causal order of the variables. Default: model order.", refers = Option.Refers.VARIABLE)
            Optional<List<String>> order,

            @Option(value = "The level of each test.", byDefault = "0.05", min = 1e-6, max = 0.5)
            double level) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests each residual's correlation with each earlier one, given the other earlier ones, and suggests a matrix 'a' for the scheme 'ab'.",
                "Swanson and Granger (1997); Kilian and Lütkepohl (2017), section 8.5.4",
                "{\"method\": \"partial-correlations\", \"level\": 0.05}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it reads one covariance of the residuals, and a nonlinear model has one for each regime or date. Use it with the model 'var'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        int size = model.size();
        Ordering ordering = new Ordering(model.variables(), options.order(), Optional.empty(), Optional.empty());
        // The leading block of L⁻¹ is the root of the precision of the leading variables.
        Matrix root = Cholesky.ofResiduals(ordering.reorder(model.covariance())).whiten(Matrix.identity(size));
        int[] place =
                model.variables().stream().mapToInt(ordering.order()::indexOf).toArray();
        Matrix correlations = Matrix.of(
                size,
                size,
                (i, j) -> place[j] < place[i]
                        ? -root.get(place[i], place[j])
                                / Subspaces.length(Arrays.copyOf(root.column(place[j]), place[i] + 1))
                        : Double.NaN);
        Regression regression = model.regression();
        Matrix pValues = Matrix.of(size, size, (i, j) -> {
            double freedom = regression.observations() - regression.coefficients() - place[i];
            double correlation = correlations.get(i, j);
            return place[j] < place[i]
                    ? PValues.student(correlation * Math.sqrt(freedom / (1 - correlation * correlation)), freedom)
                    : Double.NaN;
        });
        Matrix pattern =
                Matrix.of(size, size, (i, j) -> i == j ? 1 : pValues.get(i, j) < options.level() ? Double.NaN : 0);
        Axis equations = new Axis("equation", model.variables());
        Axis variables = new Axis("variable", model.variables());
        return Findings.of(
                        "estimate",
                        LabelledArray.of(correlations, equations, variables)
                                .shownAs(Chart.TABLE, "Partial correlations"))
                .with(
                        "p_values",
                        LabelledArray.of(pValues, equations, variables).shownAs(Chart.TABLE, "Their p-values"))
                .with(
                        "pattern",
                        LabelledArray.of(pattern, equations, variables)
                                .shownAs(Chart.TABLE, "Candidate pattern; a missing number is free"))
                .with(
                        "caution",
                        "Failing to reject a zero does not establish it, and the order is assumed, not tested.");
    }
}
