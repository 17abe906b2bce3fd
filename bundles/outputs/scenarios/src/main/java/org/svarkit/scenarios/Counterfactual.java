package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Regression;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.common.paths.SeriesView;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.LagRegression;

/** History under other shocks (Kilian and Lütkepohl 2017, sections 4.3 and 4.5). */
@Component(service = Output.class, property = Method.NAME + "=counterfactual")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Counterfactual implements Output<Counterfactual.Options> {

    public record Target(
            @Option(value = "The variable that follows another path.", refers = Option.Refers.VARIABLE)
            String variable,

            @Option(value = "That path: a series, or one number.", refers = Option.Refers.SERIES)
            Either<Series, Double> path,

            @Option(value = "The shock that brings it about.", refers = Option.Refers.SHOCK)
            String shock) {}

    public record Options(
            @Option(value = "Shocks that are set to zero.", byDefault = "[]", refers = Option.Refers.SHOCK)
            List<String> without,

            @Option("A path that one variable follows instead, by other values of one shock.")
            Optional<Target> target,

            @Option("The first date with other shocks. Default: the first fitted date.")
            Optional<Period> from,

            @Option("The last such date; the actual shocks then resume. Default: the end of the sample.")
            Optional<Period> to) {
        public Options {
            if (without.isEmpty() && target.isEmpty()) {
                throw new InputException("state the counterfactual: give 'without' or 'target'.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The sample as it would have been without some shocks, or had one shock held a variable to another path. All other shocks stay as estimated.",
                "Kilian and Lütkepohl (2017), sections 4.3 and 4.5",
                "{\"method\": \"counterfactual\", \"without\": [\"monetary\"], \"from\": \"1979Q4\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        // With lags still to be chosen, the fitted dates may start earlier than the outline's.
        outline.sample().ifPresent(sample -> span(options, sample.dates()));
        return options;
    }

    private static int[] span(Options options, Timeline dates) {
        int first = options.from().map(date -> dates.require("from", date)).orElse(0);
        int last = options.to().map(date -> dates.require("to", date)).orElse(dates.size() - 1);
        if (last < first) {
            throw new InputException("to", "it lies before 'from'.");
        }
        return new int[] {first, last};
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it subtracts each shock's share of the data, and in a nonlinear model the shares do not add up. Use prediction-error-decomposition.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Findings found = SeriesView.of(subject, context, seen -> replay(seen, options, context));
        LabelledArray gaps = found.array("difference");
        LabelledArray paths = found.array("estimate");
        double[] actual = LabelledArray.of(gaps.axes().get(0), gaps.axes().get(1), (i, t) -> paths.at(i, 0, t))
                .toArray();
        Timeline fitted = subject.actual().fittedDates();
        return found.with("estimate", paths.measuring(Measure.LEVEL))
                .with(
                        "difference",
                        Differences.withDerived(gaps, actual, fitted.get(span(options, fitted)[0]), subject, context));
    }

    private static Findings replay(Subject subject, Options options, RunContext context) {
        History history = History.of(subject);
        List<String> names = history.structure().shocks();
        Timeline fitted = history.model().sample().fittedDates();
        int[] span = span(options, fitted);
        Timeline dates = fitted.slice(span[0], fitted.size());
        int length = span[1] - span[0] + 1;
        Matrix actual = LagRegression.rawTargets(history.model().sample())
                .block(span[0], 0, dates.size(), history.model().size());
        Matrix past = history.shocks().block(span[0], 0, dates.size(), names.size());
        Names.indicesOf("without", "shock", options.without(), names);
        Matrix removed = Matrix.of(
                dates.size(),
                names.size(),
                (t, j) -> t < length && options.without().contains(names.get(j)) ? -past.get(t, j) : 0);
        Matrix change = options.target()
                .map(target -> Algebra.plus(
                        removed,
                        steered(
                                history,
                                target,
                                Algebra.plus(actual, history.effect(removed)),
                                dates.slice(0, length))))
                .orElse(removed);
        Matrix difference = history.effect(change);
        Axis axis = Axis.dates(dates);
        Findings findings = Findings.of(
                        "estimate",
                        history.compared(
                                "Counterfactual history",
                                axis,
                                List.of("actual", "counterfactual"),
                                actual,
                                Algebra.plus(actual, difference)))
                .with(
                        "difference",
                        history.byVariable("Counterfactual less actual", axis, difference)
                                .uncertain());
        if (options.target().isEmpty()) {
            return findings;
        }
        int shock = names.indexOf(options.target().get().shock());
        double[] sequence = Algebra.plus(past, change).column(shock);
        return findings.with(
                        "shocks",
                        LabelledArray.of(
                                        Matrix.ofRows(past.column(shock), sequence),
                                        new Axis("path", List.of("actual", "counterfactual")),
                                        axis)
                                .shownAs(Chart.COMPARED_LINES, "The shock " + names.get(shock))
                                .measuring(Measure.OTHER))
                .withAll(Modesty.of(history, Map.of(shock, usual(history, sequence, span)), context));
    }

    /** A shock's values over the span, at the dates that count and over their error scales. */
    private static double[] usual(History history, double[] sequence, int[] span) {
        Regression regression = history.model().regression();
        return Arrays.stream(regression.rows())
                .filter(row -> row >= span[0] && row <= span[1])
                .mapToDouble(row -> sequence[row - span[0]] / regression.scale(row))
                .toArray();
    }

    /** [date, shock]: date by date, what has to be added to the shock to close the gap that is left. */
    private static Matrix steered(History history, Target target, Matrix unsteered, Timeline dates) {
        int variable = Names.indexOf(
                "target.variable",
                "variable",
                target.variable(),
                history.model().variables());
        int shock = Names.indexOf(
                "target.shock", "shock", target.shock(), history.structure().shocks());
        int shocks = history.structure().shocks().size();
        double impact = history.impact("target.shock", variable, shock);
        double[] response = history.effect(Matrix.of(dates.size(), shocks, (t, j) -> t == 0 && j == shock ? 1 : 0))
                .column(variable);
        double[] added = new double[unsteered.rows()];
        for (int t = 0; t < dates.size(); t++) {
            Period date = dates.get(t);
            double gap = target.path().map(series -> series.at(date), value -> value) - unsteered.get(t, variable);
            if (Double.isNaN(gap)) {
                throw new InputException(
                        "target.path", "it has no value in " + date + ". Supply it, or set 'from' and 'to'.");
            }
            for (int earlier = 0; earlier < t; earlier++) {
                gap -= response[t - earlier] * added[earlier];
            }
            added[t] = gap / impact;
        }
        return Matrix.of(added.length, shocks, (t, j) -> j == shock ? added[t] : 0);
    }
}
