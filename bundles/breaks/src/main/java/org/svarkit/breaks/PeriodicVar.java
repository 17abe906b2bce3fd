package org.svarkit.breaks;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.TestStatistic;

/** A VAR whose parameters depend on the season (Kilian and Lütkepohl 2017, section 19.2.4). */
@Component(service = Output.class, property = Method.NAME + "=periodic-var")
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

            @Option(
                    value = "The last horizon of the responses, whose shocks are recursive in model order.",
                    byDefault = "20",
                    min = 0,
                    max = 1000)
            int horizon) {}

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
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        Sample sample = model.sample();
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
        int size = model.size();
        List<Matrix> companions = fit.coefficients().stream()
                .map(all -> Companion.matrix(all.block(sample.terms().size(), 0, size * model.lags(), size)
                        .transpose()))
                .toList();
        double root = Companion.eigenvalues(companions.stream()
                        .reduce((earlier, later) -> Algebra.times(later, earlier))
                        .orElseThrow())
                .get(0)
                .modulus();
        if (root >= 1) {
            context.warn(
                    "explosive-periodic-model",
                    "The periodic VAR is not stable over a year, so its responses do not die out.");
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
                                        responses(companions, fit.covariances(), options.horizon()),
                                        variables,
                                        new Axis("shock", model.variables()),
                                        seasons,
                                        Axis.range("horizon", 0, options.horizon()))
                                .shownAs(Chart.COMPARED_LINES, "Responses to recursive shocks, by season of impact"))
                .with(
                        "coefficients",
                        LabelledArray.of(
                                        flat(fit.coefficients()),
                                        seasons,
                                        new Axis("regressor", Coefficients.names(sample, model.lags())),
                                        equations)
                                .shownAs(Chart.TABLE, "Coefficients by season"))
                .with(
                        "covariance",
                        LabelledArray.of(flat(fit.covariances()), seasons, equations, variables)
                                .shownAs(Chart.TABLE, "ML covariance by season"));
    }

    private static List<GroupedFit.Group> seasons(LinearModel model) {
        Sample sample = model.sample();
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
        Matrix regressors = LagRegression.regressors(sample, model.lags());
        if (dates.size() / seasons < regressors.columns() + model.size()) {
            throw new InputException("each season needs " + (regressors.columns() + model.size())
                    + " observations, and has " + dates.size() / seasons + ". Use fewer lags or variables.");
        }
        return IntStream.range(0, seasons)
                .mapToObj(season -> GroupedFit.Group.of(
                        regressors,
                        LagRegression.targets(sample),
                        IntStream.range(0, dates.size())
                                .filter(t -> dates.get(t).season() == season)
                                .toArray()))
                .toList();
    }

    private static GroupedFit fit(List<GroupedFit.Group> groups, Sample sample, Set<Part> varying) {
        return GroupedFit.of(
                groups,
                IntStream.range(0, groups.get(0).regressors().columns())
                        .filter(j -> j == 0
                                ? varying.contains(Part.INTERCEPT)
                                : j >= sample.terms().size() && varying.contains(Part.SLOPES))
                        .boxed()
                        .toList(),
                varying.contains(Part.COVARIANCE));
    }

    /** [variable][shock][season][horizon], flat. */
    private static double[] responses(List<Matrix> companions, List<Matrix> covariances, int horizon) {
        int seasons = companions.size();
        int size = covariances.get(0).rows();
        double[] values = new double[size * size * seasons * (horizon + 1)];
        for (int season = 0; season < seasons; season++) {
            Matrix impact = Cholesky.ofResiduals(covariances.get(season)).lower();
            Matrix state = Matrix.of(companions.get(0).rows(), size, (i, j) -> i < size ? impact.get(i, j) : 0);
            for (int h = 0; h <= horizon; h++) {
                for (int cell = 0; cell < size * size; cell++) {
                    values[(cell * seasons + season) * (horizon + 1) + h] = state.get(cell / size, cell % size);
                }
                state = Algebra.times(companions.get((season + h + 1) % seasons), state);
            }
        }
        return values;
    }

    private static double[] flat(List<Matrix> matrices) {
        return matrices.stream()
                .flatMapToDouble(matrix -> Arrays.stream(matrix.toArray()))
                .toArray();
    }
}
