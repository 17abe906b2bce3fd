package org.svarkit.diagnostics.breaks;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Timeline;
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
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.statistics.TestStatistic;

/** A VAR whose parameters depend on the season (Kilian and Lütkepohl 2017, section 19.2.4). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=periodic-var", Method.FORMER_PROVIDER + "=org.svarkit.breaks"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class PeriodicVar implements Output<PeriodicVar.Options> {

    public enum Part {
        INTERCEPT,
        SLOPES,
        COVARIANCE
    }

    public record Options(
            @Option(
                    value = "What differs between the seasons.",
                    byDefault = "[\"intercept\", \"slopes\", \"covariance\"]")
            List<Part> varying,

            @Option(value = "The last horizon of the responses.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(value = "The order of the recursive shocks. Default: model order.", refers = Option.Refers.VARIABLE)
            Optional<List<String>> order,

            @Option(
                    value = "The bootstrap draws behind the bands; 0 gives none.",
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
        Sample sample = model.sample();
        context.passesOver("identification", "Its shocks are recursive. Set their order by its own option 'order'.");
        context.passesOver("inference", "Its bands come from a bootstrap of its own. Set that by its option 'draws'.");
        BreakDates.warnIfNotLeastSquares(model, context);
        List<GroupedFit.Group> groups = seasons(model);
        Set<Part> varying = new TreeSet<>(options.varying());
        GroupedFit fit = fit(groups, sample, varying);
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        for (Part part : varying) {
            Set<Part> others = new TreeSet<>(varying);
            others.remove(part);
            tests.put("common " + part.name().toLowerCase(Locale.ROOT), fit.against(fit(groups, sample, others)));
        }
        if (varying.size() > 1) {
            tests.put("all common", fit.against(fit(groups, sample, Set.of())));
        }
        List<String> order = options.order().orElse(model.variables());
        if (order.size() != model.size()) {
            throw new InputException("order", "list every variable of the model.");
        }
        SeasonalResponses responses = new SeasonalResponses(
                model, Names.indicesOf("order", "variable", order, model.variables()), options.horizon());
        List<Band> bands = options.draws() == 0
                ? List.of()
                : responses.bands(
                        fit,
                        drawn -> fit(seasons(model.on(drawn)), drawn, varying),
                        options.draws(),
                        options.levels(),
                        context);
        double root = Companion.eigenvalues(responses.companions(fit).stream()
                        .reduce((earlier, later) -> Algebra.times(later, earlier))
                        .orElseThrow())
                .get(0)
                .modulus();
        if (root >= 1) {
            context.warn(
                    "explosive-periodic-model",
                    "The periodic VAR is not stable over a year, so its responses do not die out. Model changes, or let fewer parts vary.");
        }
        Axis seasons = Axis.range("season", 1, groups.size());
        Axis variables = new Axis("variable", model.variables());
        Axis equations = new Axis("equation", model.variables());
        return Findings.EMPTY
                .with("log_likelihood", fit.logLikelihood())
                .with("largest_yearly_root", root)
                .with("tests", TestStatistic.table("LR tests of the seasonal differences", tests))
                .with(
                        "responses",
                        LabelledArray.of(
                                        responses.of(fit),
                                        variables,
                                        new Axis("shock", order),
                                        seasons,
                                        Axis.range("horizon", 0, options.horizon()))
                                .withBands(bands)
                                .shownAs(Chart.COMPARED_LINES, "Responses to recursive shocks, by season of impact"))
                .with(
                        "coefficients",
                        LabelledArray.of(
                                        flat(fit.coefficients()),
                                        seasons,
                                        new Axis(
                                                "regressor",
                                                Arrays.stream(model.regression().columns())
                                                        .mapToObj(Coefficients.names(sample, model.lags())::get)
                                                        .toList()),
                                        equations)
                                .shownAs(Chart.TABLE, "Coefficients by season"))
                .with(
                        "covariance",
                        LabelledArray.of(flat(fit.covariances()), seasons, equations, variables)
                                .shownAs(Chart.TABLE, "ML covariance by season"));
    }

    private static List<GroupedFit.Group> seasons(LinearModel model) {
        Sample sample = model.sample();
        int size = sample.variables().size();
        Timeline dates = sample.fittedDates();
        int seasons = dates.frequency().seasons();
        if (seasons == 1
                || model.lags() == 0
                || !sample.hasConstant()
                || sample.terms().stream()
                        .anyMatch(term -> term.series().isEmpty() && term.name().startsWith("season "))) {
            throw new InputException(
                    "a periodic VAR needs quarterly or monthly data, and a model with lags and a constant but no seasonal terms.");
        }
        Matrix regressors = model.regression().regressors();
        Matrix targets = model.regression().targets();
        int[][] members = SeasonalResponses.observationsBySeason(model);
        int fewest = Arrays.stream(members).mapToInt(own -> own.length).min().orElseThrow();
        if (fewest < regressors.columns() + size) {
            throw new InputException("each season needs " + (regressors.columns() + size) + " observations, and has "
                    + fewest + ". Use fewer lags or variables.");
        }
        return Arrays.stream(members)
                .map(own -> GroupedFit.Group.of(regressors, targets, own))
                .toList();
    }

    private static GroupedFit fit(List<GroupedFit.Group> groups, Sample sample, Set<Part> varying) {
        return GroupedFit.of(
                groups,
                IntStream.range(0, groups.get(0).regressors().columns())
                        .filter(j -> j == 0
                                ? varying.contains(Part.INTERCEPT)
                                : j >= sample.terms().size() - sample.excluded() && varying.contains(Part.SLOPES))
                        .boxed()
                        .toList(),
                varying.contains(Part.COVARIANCE));
    }

    private static double[] flat(List<Matrix> matrices) {
        return matrices.stream()
                .flatMapToDouble(matrix -> Arrays.stream(matrix.toArray()))
                .toArray();
    }
}
