package org.svarkit.diagnostics.breaks;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Period;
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
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.groups.GroupedFit;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.CoefficientSet;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.statistics.RaoTest;
import org.svarkit.numerics.statistics.TestStatistic;

/** Chow tests at known dates, and their supremum over a range (Kilian and Lütkepohl 2017, sections 2.7.4 and 19.3.1). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=break-test", Method.FORMER_PROVIDER + "=org.svarkit.breaks"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class BreakTests implements Output<BreakTests.Options> {
    private static final List<String> NAMES = List.of("sample split", "break point", "forecast");

    private static final TestStatistic UNTESTED = new TestStatistic(Double.NaN, Double.NaN, Double.NaN);

    public record Options(
            @Option(value = "The first date of each later regime. Default: search for one break.", byDefault = "[]")
            List<Period> breaks,

            @Option(
                    value = "Dates to leave out from each break on, as a transition.",
                    byDefault = "0",
                    min = 0,
                    max = 100_000)
            int gap,

            @Option(
                    value = "The share of the sample at each end that a search leaves out.",
                    byDefault = "0.15",
                    min = 0,
                    max = 0.49,
                    onlyWith = "!breaks")
            double trim,

            @Option(
                    value =
                            "The terms and variables whose coefficients may change, such as \"constant\". Default: all.",
                    byDefault = "[]")
            List<String> varying,

            @Option(
                    value =
                            "Artificial samples for bootstrap p-values; 0 gives asymptotic ones, which reject too often and do not exist for a search.",
                    byDefault = "199",
                    min = 0,
                    max = 1_000_000)
            int draws) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests for a break in the coefficients (sample split), in them and the covariance (break point), or in the fit of the last dates (forecast).",
                "Kilian and Lütkepohl (2017), sections 2.7.4 and 19.3.1; Candelon and Lütkepohl (2001)",
                "{\"method\": \"break-test\", \"breaks\": [\"1979Q4\"], \"draws\": 499}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it tests that one set of coefficients holds at all dates, which a nonlinear model already denies. Use subsamples, or test the model 'var'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        BreakDates.warnIfNotLeastSquares(model, context);
        Timeline dates = model.sample().fittedDates();
        Optional<BreakDates.Span> candidates =
                options.breaks().isEmpty() ? Optional.of(candidates(model, options)) : Optional.empty();
        Function<LinearModel, List<List<TestStatistic>>> pathOf = fitted -> candidates
                .map(range -> search(fitted, range, options))
                .orElseGet(() ->
                        List.of(atKnownDates(fitted, BreakDates.of(dates, options.breaks(), options.gap()), options)));
        List<List<TestStatistic>> path = pathOf.apply(model);
        List<TestStatistic> tests = largest(path);
        int ofSystem = tests.size() - model.size();
        Findings findings = Findings.EMPTY;
        if (candidates.isPresent()) {
            int first = candidates.get().from();
            Matrix values =
                    Matrix.of(2, path.size(), (test, k) -> path.get(k).get(test).statistic());
            for (int test = 0; test < 2; test++) {
                int best = path.indexOf(best(path, test));
                findings = findings.with(
                        "most_likely_break/" + NAMES.get(test).replace(' ', '_'),
                        dates.get(first + best).toString());
            }
            for (int equation = 0; equation < model.size(); equation++) {
                findings = findings.with(
                        "most_likely_break/by_equation/"
                                + model.variables().get(equation).replace('/', ' '),
                        dates.get(first + path.indexOf(best(path, ofSystem + equation)))
                                .toString());
            }
            findings = findings.with(
                    "search",
                    LabelledArray.of(
                                    values,
                                    new Axis("test", NAMES.subList(0, 2)),
                                    Axis.dates(dates.slice(first, first + path.size())))
                            .shownAs(Chart.LINES, "LR statistic by date of the break"));
        }
        if (options.draws() > 0) {
            tests = Refitted.tests(
                    model,
                    drawn -> largest(pathOf.apply(drawn)),
                    options.draws(),
                    ErrorDraws.independent(model, true),
                    context);
        }
        if (Double.isNaN(tests.get(0).statistic())) {
            context.warn(
                    "short-regime",
                    "A regime has fewer than the " + shortest(model)
                            + " observations that its own VAR needs, so only the forecast test is given. For the others, move the break or use fewer lags.");
        }
        return Findings.of(
                        "tests",
                        TestStatistic.table(
                                options.draws() > 0 ? "Break tests, with bootstrap p-values" : "Break tests",
                                tests.subList(0, ofSystem),
                                new Axis("test", NAMES.subList(0, ofSystem))))
                .with(
                        "equation_tests",
                        TestStatistic.table(
                                "F tests of a break in each equation's coefficients",
                                tests.subList(ofSystem, tests.size()),
                                new Axis("equation", model.variables())))
                .withAll(findings);
    }

    private static int shortest(LinearModel model) {
        return Coefficients.of(model).columns() - model.sample().excluded() + model.size();
    }

    /** The fitted rows at which a search tries a break. */
    private static BreakDates.Span candidates(LinearModel model, Options options) {
        int[] included = model.regression().rows();
        int dates = included.length;
        int margin = Math.max(shortest(model), (int) (options.trim() * dates));
        if (2 * margin + options.gap() > dates) {
            throw new InputException("the " + dates + " observations leave no room for two regimes of " + margin
                    + ". Use fewer lags or variables.");
        }
        return new BreakDates.Span(included[margin - 1] + 1, included[dates - margin] - options.gap() + 1);
    }

    private static List<TestStatistic> best(List<List<TestStatistic>> path, int test) {
        return Collections.max(
                path, Comparator.comparingDouble(tests -> tests.get(test).statistic()));
    }

    private static List<TestStatistic> largest(List<List<TestStatistic>> path) {
        return IntStream.range(0, path.get(0).size())
                .mapToObj(test -> best(path, test).get(test))
                .toList();
    }

    private static List<Integer> varying(LinearModel model, Options options) {
        List<Integer> columns =
                Arrays.stream(model.regression().columns()).boxed().toList();
        return (options.varying().isEmpty()
                        ? IntStream.range(0, columns.size())
                        : Arrays.stream(new CoefficientSet(
                                                options.varying(),
                                                model.variables().subList(0, 1),
                                                List.of())
                                        .cells(model.sample(), model.lags(), model.lags()))
                                .map(columns::indexOf))
                .boxed()
                .toList();
    }

    /** For each break, the tests of the system and then one for each equation. A search has no asymptotic p-values. */
    private static List<List<TestStatistic>> search(LinearModel model, BreakDates.Span candidates, Options options) {
        List<Integer> varying = varying(model, options);
        SplitRegression regression = new SplitRegression(model.regression());
        GroupedFit whole = GroupedFit.of(
                regression.groups(List.of(new BreakDates.Span(0, model.sample().fittedRows()))), List.of(), false);
        int shortest = shortest(model);
        return regression.search(candidates.from(), candidates.to() - 1, options.gap(), groups -> {
            if (groups.get(0).dates() < shortest || groups.get(1).dates() < shortest) {
                throw shortRegime(model);
            }
            GroupedFit constant = options.gap() == 0 ? whole : GroupedFit.of(groups, List.of(), false);
            GroupedFit split = GroupedFit.of(groups, varying, false);
            List<TestStatistic> tests = new ArrayList<>();
            for (GroupedFit fit : List.of(split, GroupedFit.of(groups, varying, true))) {
                tests.add(new TestStatistic(
                        fit.likelihoodRatio(constant), fit.parameters() - constant.parameters(), Double.NaN));
            }
            for (int equation = 0; equation < model.size(); equation++) {
                tests.add(new TestStatistic(
                        split.fisherRatio(
                                constant,
                                equation,
                                groups.get(0).dates() + groups.get(1).dates()),
                        varying.size(),
                        Double.NaN));
            }
            return tests;
        });
    }

    /** The tests of the system, then one for each equation. */
    private static List<TestStatistic> atKnownDates(LinearModel model, List<BreakDates.Span> spans, Options options) {
        List<Integer> varying = varying(model, options);
        List<GroupedFit.Group> groups = new SplitRegression(model.regression()).groups(spans);
        GroupedFit constant = GroupedFit.of(groups, List.of(), false);
        List<TestStatistic> tests = new ArrayList<>();
        boolean roomy = groups.stream().allMatch(group -> group.dates() >= shortest(model));
        Optional<GroupedFit> split = roomy ? Optional.of(GroupedFit.of(groups, varying, false)) : Optional.empty();
        tests.add(split.map(fit -> fit.against(constant)).orElse(UNTESTED));
        tests.add(roomy ? GroupedFit.of(groups, varying, true).against(constant) : UNTESTED);
        if (groups.size() == 2
                && groups.get(0).dates() >= shortest(model)
                && groups.get(1).dates() > 0) {
            tests.add(forecast(groups, constant));
        } else if (!roomy) {
            throw shortRegime(model);
        }
        int dates = groups.stream().mapToInt(GroupedFit.Group::dates).sum();
        IntStream.range(0, model.size())
                .forEach(equation -> tests.add(
                        split.map(fit -> fit.against(constant, equation, dates)).orElse(UNTESTED)));
        return tests;
    }

    private static InputException shortRegime(LinearModel model) {
        return new InputException(
                "breaks",
                "a regime has fewer than the " + shortest(model)
                        + " observations that its VAR needs. Move the dates, or use fewer lags.");
    }

    /** The F test of one dummy for each date of the second regime. */
    private static TestStatistic forecast(List<GroupedFit.Group> groups, GroupedFit constant) {
        GroupedFit.Group early = groups.get(0);
        int late = groups.get(1).dates();
        Matrix all = Algebra.scaled(early.dates() + late, constant.covariances().get(0));
        Matrix own = Algebra.scaled(
                early.dates(),
                GroupedFit.of(List.of(early), List.of(), false).covariances().get(0));
        return RaoTest.of(
                        Cholesky.ofResiduals(all).logDeterminant()
                                - Cholesky.ofResiduals(own).logDeterminant(),
                        all.rows(),
                        late,
                        early.dates() - early.regressors().columns())
                .test();
    }
}
