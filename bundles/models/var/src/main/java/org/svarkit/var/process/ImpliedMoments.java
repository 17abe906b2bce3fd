package org.svarkit.var.process;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.draws.Resampler;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Autocovariances;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.resampling.ErrorDraws;

/** What a VAR implies for its variables (Kilian and Lütkepohl 2017, section 2.2). */
@Component(service = Output.class, property = Method.NAME + "=moments")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ImpliedMoments implements Output<ImpliedMoments.Options> {

    public record Options(
            @Option(value = "The last lag of the weights and autocovariances.", byDefault = "12", min = 0, max = 10_000)
            int lags,

            @Option(
                    value =
                            "How many artificial samples to simulate, with normal errors after the actual initial values.",
                    byDefault = "0",
                    min = 0,
                    max = 1000)
            int paths) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The companion matrix, moving-average weights, mean and autocovariances that a model implies, and paths simulated from it.",
                "Kilian and Lütkepohl (2017), section 2.2",
                "{\"method\": \"moments\", \"lags\": 12}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "a nonlinear model's means and autocovariances do not follow from lag coefficients. Use simulated-data with many observations.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        Axis variables = new Axis("variable", model.variables());
        Axis errors = new Axis("error", model.variables());
        List<Matrix> weights = LagPolynomials.ratio(
                IntStream.rangeClosed(1, ExtraLags.usedLags(model))
                        .mapToObj(model::lagMatrix)
                        .toList(),
                List.of(),
                model.size(),
                options.lags());
        Matrix[] sums = weights.toArray(Matrix[]::new);
        Arrays.parallelPrefix(sums, Algebra::plus);
        Findings findings = Findings.of(
                        "weights",
                        LagPolynomials.of(weights, 0, variables, errors, "Moving-average weights")
                                .uncertain())
                .with(
                        "summed_weights",
                        LagPolynomials.of(List.of(sums), 0, variables, errors, "Summed moving-average weights")
                                .uncertain());
        if (context.isDraw()) {
            return findings;
        }
        int states = model.slopes().columns();
        findings = findings.with(
                "companion",
                LabelledArray.of(
                                Companion.matrix(model.slopes()),
                                Axis.range("row", 1, states),
                                Axis.range("column", 1, states))
                        .shownAs(Chart.NONE, "Companion matrix"));
        if (Stability.isStable(model)) {
            findings = findings.with(
                    "autocovariances",
                    LagPolynomials.of(
                            Autocovariances.of(model.slopes(), model.covariance(), options.lags()),
                            0,
                            variables,
                            new Axis("lagged", model.variables()),
                            "Autocovariances"));
            if (model.sample().hasConstantMean()) {
                findings = findings.with(
                        "mean",
                        LabelledArray.of(LagPolynomials.mean(model).toArray(), variables)
                                .shownAs(Chart.TABLE, "Mean"));
            }
        } else {
            context.warn(
                    "no-moments",
                    "The model is not stable, so it implies no mean and no autocovariances. For those, model changes.");
        }
        return options.paths() == 0 ? findings : findings.with("paths", paths(model, options.paths(), context));
    }

    private static LabelledArray paths(LinearModel model, int count, RunContext context) {
        Resampler.Scheme errors = ErrorDraws.gaussian(model).startingAs(model.sample());
        List<Matrix> paths = IntStream.range(0, count)
                .mapToObj(path ->
                        model.simulate(errors.draw(context.random(path))).values())
                .toList();
        Timeline dates = model.sample().dates();
        return LabelledArray.of(
                        new Axis("variable", model.variables()),
                        Axis.range("path", 1, count),
                        Axis.dates(dates),
                        (i, path, t) -> paths.get(path).get(t, i))
                .shownAs(Chart.SHOTGUN, "Simulated paths");
    }
}
