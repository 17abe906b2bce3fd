package org.svarkit.diagnostics.breaks;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Names;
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
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.groups.GroupedFit;
import org.svarkit.common.groups.PeriodicFit;
import org.svarkit.numerics.regression.Coefficients;

/** The analysis's linear model with parameters that depend on the season, as the model {@code periodic-var} has them. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=periodic-var", Method.FORMER_PROVIDER + "=org.svarkit.breaks"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PeriodicVar implements Output<PeriodicVar.Options> {

    public record Options(
            @Option(value = PeriodicFit.OPTION, byDefault = PeriodicFit.ALL_PARTS)
            List<PeriodicFit.Part> varying,

            @Option(value = "The last horizon of the responses.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(
                    value =
                            "An order for recursive shocks. Default: the analysis's identification, or else model order.",
                    refers = Option.Refers.VARIABLE)
            Optional<List<String>> order,

            @Option(
                    value = "The draws of its own bootstrap, used if the analysis has none; 0 gives no bands.",
                    byDefault = "500",
                    min = 0,
                    max = 100_000)
            int draws,

            @Option(
                    value = "The coverage of each band.",
                    byDefault = "[0.68, 0.9]",
                    followsInference = true,
                    onlyWith = "draws")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            order.ifPresent(names -> Names.requireDistinct("order", names));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The model with parameters that depend on the season, by ML: its coefficients, LR tests and responses by season of impact.",
                "Kilian and Lütkepohl (2017), section 19.2.4",
                "{\"method\": \"periodic-var\", \"varying\": [\"intercept\", \"slopes\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it fits a linear VAR for each season, and so would ignore the model. Use it with the model 'var'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        SeasonalResponses estimate = context.once(Estimates.class, () -> new Estimates(new ConcurrentHashMap<>()))
                .byModel()
                .computeIfAbsent(
                        model,
                        pooled -> SeasonalResponses.of(
                                PeriodicFit.of(pooled, options.varying()),
                                options.order(),
                                options.horizon(),
                                context));
        boolean follows = options.draws() > 0 && SeasonalBootstrap.canFollow(subject, context);
        if (follows && context.isDraw()) {
            return Findings.of(
                    "responses",
                    new SeasonalBootstrap(estimate)
                            .following(subject.linear().sample(), context)
                            .uncertain());
        }
        BreakDates.warnIfNotLeastSquares(model, context);
        LabelledArray responses = estimate.array();
        if (follows) {
            String reason = "the bands come from the analysis's bootstrap";
            context.ignores("draws", reason);
            if (context.analysis()
                    .get("inference.levels")
                    .filter(levels -> !levels.equals(options.levels()))
                    .isPresent()) {
                context.ignores("levels", reason);
            }
            responses = responses.uncertain();
        } else if (options.draws() > 0) {
            context.passesOver(
                    "inference",
                    "Only a bootstrap that is not studentised can be carried over to a periodic VAR, so the bands come from one within seasons. Set that by the option 'draws'.");
            responses = responses.withBands(
                    new SeasonalBootstrap(estimate).bands(options.draws(), options.levels(), context));
        }
        GroupedFit fit = estimate.fit().bySeason();
        List<String> names = Coefficients.names(model.sample(), model.lags());
        Axis seasons = Axis.range("season", 1, estimate.fit().seasons());
        Axis regressors = new Axis(
                "regressor",
                Arrays.stream(model.regression().columns()).mapToObj(names::get).toList());
        Axis equations = new Axis("equation", model.variables());
        return estimate.fit()
                .report(context)
                .with("responses", responses.shownAs(Chart.COMPARED_LINES, "Responses by season of impact"))
                .with(
                        "coefficients",
                        LabelledArray.of(
                                        seasons,
                                        regressors,
                                        equations,
                                        (s, j, i) -> fit.coefficients().get(s).get(j, i))
                                .shownAs(Chart.TABLE, "Coefficients by season"))
                .with(
                        "covariance",
                        LabelledArray.of(
                                        seasons,
                                        equations,
                                        new Axis("variable", model.variables()),
                                        (s, i, j) -> fit.covariances().get(s).get(i, j))
                                .shownAs(Chart.TABLE, "ML covariance by season"));
    }

    /** What all draws of a run start from. */
    private record Estimates(Map<LinearModel, SeasonalResponses> byModel) {}
}
