package org.svarkit.engine;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.GrowthRate;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Gaussian;

/** What is reported of every model, whichever estimator made it. */
final class ModelReport {

    private ModelReport() {}

    static Findings of(Model model, RunContext context) {
        Timeline dates = model.sample().fittedDates();
        Findings findings = Findings.EMPTY
                .with("observations", dates.size())
                .with("first_fitted_date", dates.first().toString())
                .with("last_fitted_date", dates.last().toString())
                .with(
                        "data",
                        LabelledArray.of(
                                        model.sample().values().transpose(),
                                        new Axis("variable", model.sample().variables()),
                                        Axis.dates(model.sample().dates()))
                                .shownAs(Chart.LINES, "The series of the model"));
        return (model instanceof LinearModel linear ? findings.withAll(linear(linear, context)) : findings)
                .withAll(model.details());
    }

    /** What the data hold beside the model's sample. */
    static Findings ofData(Model model, Dataset data) {
        RaggedEdge edge = RaggedEdge.of(data, model.sample());
        Findings found = derived(model, data).withAll(publishedAhead(model.sample(), data));
        return edge.isEmpty() ? found : found.with("ragged_edge", edge.describe(model.sample()));
    }

    /** By how many dates each series is published beyond the sample; negative where the model filled in its end. */
    private static Findings publishedAhead(Sample sample, Dataset data) {
        int end = data.dates().indexOf(sample.dates().last());
        Map<String, Integer> ahead = new LinkedHashMap<>();
        for (String name : sample.observed()) {
            if (end >= 0 && data.names().contains(name)) {
                Series series = data.get(name);
                int last = end;
                while (last < end + data.raggedDates() && !Double.isNaN(series.get(last + 1))) {
                    last++;
                }
                while (last > 0 && Double.isNaN(series.get(last))) {
                    last--;
                }
                ahead.put(name, last - end);
            }
        }
        data.derived()
                .forEach(series -> ahead.put(
                        series.name(),
                        series.inputs().stream()
                                .mapToInt(input -> ahead.getOrDefault(input, 0))
                                .min()
                                .orElse(0)));
        ahead.values().removeIf(dates -> dates == 0);
        return ahead.isEmpty()
                ? Findings.EMPTY
                : Findings.of(
                        "published_ahead",
                        LabelledArray.of(
                                        ahead.values().stream()
                                                .mapToDouble(dates -> dates)
                                                .toArray(),
                                        new Axis("variable", List.copyOf(ahead.keySet())))
                                .shownAs(Chart.NONE, "Dates published beyond the sample"));
    }

    private static Findings derived(Model model, Dataset data) {
        Sample sample = model.sample();
        Timeline dates = sample.dates();
        List<double[]> rows = data.derived().stream()
                .map(series -> series.along(
                        dates.first(),
                        dates.size(),
                        name -> sample.variables().contains(name)
                                ? sample.values().column(sample.variables().indexOf(name))
                                : null))
                .toList();
        return rows.isEmpty()
                ? Findings.EMPTY
                : Findings.of(
                        "derived",
                        LabelledArray.of(
                                        Stacks.rows(rows, dates.size()),
                                        new Axis(
                                                "variable",
                                                data.derived().stream()
                                                        .map(DerivedSeries::name)
                                                        .toList()),
                                        Axis.dates(dates))
                                .shownAs(Chart.LINES, "The derived series"));
    }

    /** One array of the report, without the work for the others where that can be saved. */
    static Optional<Object> find(Model model, String path, RunContext context) {
        return (model instanceof LinearModel linear ? estimates(linear).find(path) : Optional.empty())
                .or(() -> model.details().find(path))
                .or(() -> of(model, context).find(path));
    }

    private static Findings estimates(LinearModel model) {
        return Findings.of(
                        "lag_coefficients",
                        Coefficients.ofLags(model.variables(), model.slopes()).shownAs(Chart.TABLE, "Lag coefficients"))
                .with(
                        "other_coefficients",
                        Coefficients.ofTerms(model.sample(), model.termCoefficients())
                                .shownAs(Chart.TABLE, "Other coefficients"))
                .with(
                        "covariance",
                        LabelledArray.of(
                                        model.covariance(),
                                        new Axis("equation", model.variables()),
                                        new Axis("variable", model.variables()))
                                .shownAs(Chart.TABLE, "Residual covariance"));
    }

    private static Findings linear(LinearModel model, RunContext context) {
        Sample sample = model.sample();
        Axis variables = new Axis("variable", model.variables());
        boolean isLarge =
                GrowthRate.isNeeded(model) && model.facet(Cointegration.class).isEmpty();
        List<Companion.Root> roots =
                isLarge ? List.of(new Companion.Root(GrowthRate.of(model), 0)) : Companion.roots(model);
        if (!roots.isEmpty() && roots.get(0).modulus() > Stability.notableModulus(model)) {
            context.warn(
                    "explosive-model",
                    String.format(
                            Locale.ROOT,
                            "The model is explosive: its largest root has modulus %.4f."
                                    + " Responses and forecasts grow without bound at long horizons. Consider growth rates, a trend or another sample.",
                            roots.get(0).modulus()));
        }
        Regression regression = model.regression();
        Matrix product = Algebra.crossProduct(regression.residuals(), regression.residuals());
        Axis root = Axis.range("root", 1, roots.size());
        return Findings.EMPTY
                .with("lags", model.lags())
                .with(
                        "log_likelihood",
                        Cholesky.of(product).isPresent() ? Gaussian.logLikelihood(regression) : Double.NaN)
                .withAll(estimates(model))
                .with(
                        "root_moduli",
                        LabelledArray.of(
                                        roots.stream()
                                                .mapToDouble(Companion.Root::modulus)
                                                .toArray(),
                                        root)
                                .shownAs(
                                        Chart.TABLE,
                                        isLarge
                                                ? "Largest modulus of the roots, to about three decimals"
                                                : "Moduli of the companion matrix's roots"))
                .with(
                        "roots",
                        LabelledArray.of(
                                        Matrix.of(
                                                roots.size(),
                                                2,
                                                (i, j) -> isLarge
                                                        ? Double.NaN
                                                        : j == 0
                                                                ? roots.get(i).real()
                                                                : roots.get(i).imaginary()),
                                        root,
                                        new Axis("part", List.of("real", "imaginary")))
                                .shownAs(Chart.NONE, "Roots"))
                .with(
                        "residuals",
                        LabelledArray.of(model.rawResiduals().transpose(), variables, Axis.dates(sample.fittedDates()))
                                .shownAs(Chart.LINES, "Residuals"));
    }
}
