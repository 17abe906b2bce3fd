package org.svarkit.scenarios;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.common.paths.SeriesView;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The paths x + Θν that policy can reach (McKay and Wolf 2023): x is a forecast or the responses to a shock, and the columns of Θ
 * are the responses to policy shocks. All of those strike at once, so that nobody is surprised later. Paths are [step, variable].
 */
final class PolicyPaths {
    private final PolicyOptions options;
    private final History history;
    private final Subject subject;
    private final RunContext context;
    private final ScenarioSeries quantities;
    private final Matrix baseline;
    /** The first step with no published value, at which policy acts. */
    private final int start;

    private final List<Matrix> instruments = new ArrayList<>();

    /** A weighted sum of series and their lags, plus a constant. */
    record Sum(List<DerivedSeries.Weight> terms, double constant) {
        static Sum of(String series, double constant) {
            return new Sum(List.of(new DerivedSeries.Weight(series, 0, 1)), constant);
        }
    }

    /** For each borrowed shock its draws. */
    private record Borrowed(List<List<Matrix>> draws) {}

    /** @param own the model's variables, to which the subject may have added hidden ones */
    private PolicyPaths(Subject subject, List<String> own, PolicyOptions options, RunContext context) {
        this.options = options;
        this.subject = subject;
        this.context = context;
        quantities = ScenarioSeries.ahead(subject, context);
        History complete = History.completed(subject);
        history = isForecast() ? complete : complete.withoutExtraLags();
        if (isForecast()) {
            RaggedEdge edge = RaggedEdge.of(context.data(), history.model().sample());
            start = edge.steps();
            if (start >= options.horizon()) {
                throw new InputException(
                        "horizon",
                        "some values are published up to step " + start
                                + ", and policy acts after that. Raise the horizon.");
            }
            baseline = history.givenPublished(history.baseline(options.horizon(), options.future()), context.data());
        } else {
            start = 0;
            baseline = responses("shock", options.shock().orElseThrow());
        }
        options.policyShocks().forEach(name -> instruments.add(responses("policy_shocks", name)));
        Borrowed borrowed = context.once(
                Borrowed.class,
                () -> new Borrowed(options.borrowed().stream()
                        .map(other -> other.read(own, options.steps()))
                        .toList()));
        for (int k = 0; k < borrowed.draws().size(); k++) {
            Matrix responses = chosen(borrowed.draws().get(k), k);
            instruments.add(Matrix.of(
                    baseline.rows(),
                    baseline.columns(),
                    (t, i) -> t < start || i >= own.size() ? 0 : responses.get(t - start, i)));
        }
    }

    static Findings report(
            Subject subject, PolicyOptions options, RunContext context, Function<PolicyPaths, Findings> solve) {
        Findings found = SeriesView.of(
                subject,
                context,
                seen -> solve.apply(new PolicyPaths(seen, subject.linear().variables(), options, context)));
        if (options.shock().isPresent()) {
            return found;
        }
        LabelledArray gaps = found.array("difference");
        LabelledArray paths = found.array("estimate");
        double[] before = LabelledArray.of(gaps.axes().get(0), gaps.axes().get(1), (i, t) -> paths.at(i, 0, t))
                .toArray();
        return found.with(
                "difference",
                Differences.withDerived(
                        gaps, before, subject.actual().dates().following(1).first(), subject, context));
    }

    /** The mean, or in a draw one at random: another analysis's errors are independent of this one's. Shocks of one file stay paired. */
    private Matrix chosen(List<Matrix> draws, int position) {
        if (!context.isDraw() || subject.uncertainty() == Subject.Uncertainty.ASYMPTOTIC) {
            return Algebra.scaled(
                    1.0 / draws.size(), draws.stream().reduce(Algebra::plus).orElseThrow());
        }
        List<Path> files = options.borrowed().stream().map(BorrowedShock::file).toList();
        return draws.get(context.random(files.indexOf(files.get(position))).nextInt(draws.size()));
    }

    private boolean isForecast() {
        return options.shock().isEmpty();
    }

    private Matrix responses(String key, String name) {
        List<String> names = history.structure().shocks();
        int shock = Names.indexOf(key, "shock", name, names);
        return history.effect(Matrix.of(options.steps(), names.size(), (t, j) -> t == start && j == shock ? 1 : 0));
    }

    /** The number of steps from that at which policy acts. */
    int steps() {
        return baseline.rows() - start;
    }

    /** Over those steps, along a change in the path. */
    double[] effect(Sum sum, Matrix change) {
        double[] values = new double[steps()];
        for (DerivedSeries.Weight term : sum.terms()) {
            double[] own = quantities.effect(term.series(), change);
            Arrays.setAll(
                    values,
                    t -> values[t] + (start + t < term.lag() ? 0 : term.weight() * own[start + t - term.lag()]));
        }
        return values;
    }

    /** [step, policy shock]. */
    Matrix effects(Sum sum) {
        return Stacks.rows(
                        instruments.stream()
                                .map(responses -> effect(sum, responses))
                                .toList(),
                        steps())
                .transpose();
    }

    /** Over those steps. A forecast continues the data; responses start from zero, and no constant enters them. */
    double[] inBaseline(Sum sum) {
        if (!isForecast()) {
            return effect(sum, baseline);
        }
        Sample sample = history.model().sample();
        int lags =
                sum.terms().stream().mapToInt(DerivedSeries.Weight::lag).max().orElse(0);
        int first = sample.dates().size() - lags;
        if (first < 0) {
            throw new InputException("rule", "its lags reach back before the sample. Use shorter ones.");
        }
        Matrix joined = Stacks.above(sample.values().block(first, 0, lags, baseline.columns()), baseline);
        ScenarioSeries earlier =
                lags == 0 ? quantities : ScenarioSeries.from(sample.dates().get(first), subject, context);
        double[] values = new double[steps()];
        Arrays.fill(values, sum.constant());
        for (DerivedSeries.Weight term : sum.terms()) {
            double[] own = earlier.level(term.series(), joined);
            Arrays.setAll(values, t -> values[t] + term.weight() * own[lags + start + t - term.lag()]);
            if (!Arrays.stream(values).allMatch(Double::isFinite)) {
                throw new InputException(
                        "'" + term.series()
                                + "' has no value at some dates of the forecast. Check that the data reach back far enough, and that a series outside the model goes on.");
            }
        }
        return values;
    }

    private Axis axis() {
        return isForecast()
                ? Axis.dates(history.model().sample().dates().following(options.horizon()))
                : Axis.range("horizon", 0, options.horizon());
    }

    /** The steps from that at which policy acts. */
    Axis activeAxis() {
        Axis all = axis();
        return new Axis(all.name(), all.labels().subList(start, all.size()));
    }

    private Matrix change(double[] sizes) {
        return IntStream.range(0, sizes.length)
                .mapToObj(k -> Algebra.scaled(sizes[k], instruments.get(k)))
                .reduce(Algebra::plus)
                .orElseThrow();
    }

    /** @param policy how to finish a title, such as "under the rule" */
    Findings findings(double[] sizes, String policy) {
        Matrix change = change(sizes);
        String title = options.shock().map(shock -> "Responses to " + shock).orElse("Forecast") + " " + policy;
        return Findings.of(
                        "estimate",
                        history.compared(
                                        title,
                                        axis(),
                                        List.of("baseline", "counterfactual"),
                                        baseline,
                                        Algebra.plus(baseline, change))
                                .measuring(isForecast() ? Measure.LEVEL : Measure.EFFECT)
                                .uncertain())
                .with(
                        "difference",
                        history.byVariable("Counterfactual less baseline", axis(), change)
                                .measuring(Measure.EFFECT)
                                .uncertain())
                .with(
                        "adjustment",
                        LabelledArray.of(sizes, new Axis("policy_shock", options.instruments()))
                                .shownAs(Chart.TABLE, "The sizes of the policy shocks")
                                .uncertain());
    }

    /**
     * The variables' standard deviations when policy answers every innovation so, from the squared responses up to the horizon.
     * Nothing for a forecast.
     *
     * @param answer the sizes of the policy shocks for any responses
     */
    Findings volatility(Function<Matrix, double[]> answer) {
        if (isForecast()) {
            return Findings.EMPTY;
        }
        LinearModel model = history.model();
        Matrix factor = Cholesky.ofResiduals(model.covariance()).lower();
        double[] squares = new double[2 * model.size()];
        for (int innovation = 0; innovation < model.size(); innovation++) {
            double[] impact = factor.column(innovation);
            Matrix before = Paths.after(
                    model.slopes(),
                    Matrix.zeros(model.lags(), model.size()),
                    Matrix.of(steps(), model.size(), (t, i) -> t == 0 ? impact[i] : 0));
            Matrix after = Algebra.plus(before, change(answer.apply(before)));
            Arrays.setAll(
                    squares,
                    cell -> squares[cell]
                            + Math.pow(Subspaces.length((cell % 2 == 0 ? before : after).column(cell / 2)), 2));
        }
        return Findings.of(
                "standard_deviation",
                LabelledArray.of(
                                Arrays.stream(squares).map(Math::sqrt).toArray(),
                                new Axis("variable", model.variables()),
                                new Axis("path", List.of("baseline", "counterfactual")))
                        .shownAs(Chart.TABLE, "Standard deviations if policy met all shocks so")
                        .measuring(Measure.OTHER)
                        .uncertain());
    }
}
