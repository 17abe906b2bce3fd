package org.svarkit.signs;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** Reads shocks from the pattern of one-step forecast errors (Kilian and Lütkepohl 2017, section 13.7.5). */
@Component(service = Output.class, property = Method.NAME + "=error-patterns")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ErrorPatterns implements Output<ErrorPatterns.Options> {
    /** What an error must be like; it is measured in multiples of the least that counts as large. */
    public enum Move {
        UP,
        DOWN,
        LARGE_UP,
        LARGE_DOWN,
        SMALL_UP,
        SMALL_DOWN,
        SMALL;

        boolean fits(double error) {
            return switch (this) {
                case UP -> error > 0;
                case DOWN -> error < 0;
                case LARGE_UP -> error >= 1;
                case LARGE_DOWN -> error <= -1;
                case SMALL_UP -> error > 0 && error < 1;
                case SMALL_DOWN -> error < 0 && error > -1;
                case SMALL -> Math.abs(error) < 1;
            };
        }
    }

    public record Options(
            @Option(
                    "For each shock, what a positive one does to the errors of some variables. A negative one does the opposite.")
            Map<String, Map<String, Move>> patterns,

            @Option(
                    value =
                            "For each variable, the least error that is large. Default: one standard deviation of its residuals.",
                    byDefault = "{}",
                    min = Double.MIN_NORMAL)
            Map<String, Double> large,

            @Option(
                    "The first date to forecast; the model is estimated anew before each date. Default: the residuals of the whole sample.")
            Optional<Period> from) {
        public Options {
            if (patterns.isEmpty() || patterns.values().stream().anyMatch(Map::isEmpty)) {
                throw new InputException("patterns", "give at least one shock, and for each at least one variable.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Labels each date with the one shock whose pattern of signs and sizes its forecast errors fit. It needs no prior, and measures no shock.",
                "Baumeister and Kilian (2016); Kilian and Lütkepohl (2017), section 13.7.5",
                "{\"method\": \"error-patterns\", \"patterns\": {\"demand\": {\"growth\": \"large-up\", \"inflation\": \"up\"}, \"supply\": {\"growth\": \"up\", \"inflation\": \"large-down\"}}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample().ifPresent(sample -> check(options, sample));
        return options;
    }

    /** Returns the first fitted date to label. */
    private static int check(Options options, Sample sample) {
        options.patterns()
                .forEach((shock, pattern) -> Names.indicesOf(
                        "patterns." + shock, "variable", List.copyOf(pattern.keySet()), sample.variables()));
        Names.indicesOf("large", "variable", List.copyOf(options.large().keySet()), sample.variables());
        int first = options.from()
                .map(date -> sample.fittedDates().require("from", date))
                .orElse(0);
        if (options.from().isPresent()
                && first < sample.terms().size() + sample.variables().size() * (sample.initialRows() + 1)) {
            throw new InputException(
                    "from", "too few observations come before this date to estimate the model. Choose a later one.");
        }
        return first;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear("it measures forecast errors against one covariance for all dates. Use shock-series.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        int first = check(options, model.sample());
        Timeline dates =
                model.sample().fittedDates().slice(first, model.sample().fittedRows());
        Matrix errors = options.from().isEmpty()
                ? model.rawResiduals()
                : Stacks.rows(
                        IntStream.range(first, model.sample().fittedRows())
                                .mapToObj(t -> forecastError(model, t))
                                .toList(),
                        model.size());
        List<String> shocks = List.copyOf(options.patterns().keySet());
        double[] labels = new double[shocks.size() * dates.size()];
        int ambiguous = 0;
        for (int t = 0; t < dates.size(); t++) {
            double[] error = errors.row(t);
            int[] signs = options.patterns().values().stream()
                    .mapToInt(pattern -> (fits(pattern, error, 1, model, options) ? 1 : 0)
                            - (fits(pattern, error, -1, model, options) ? 1 : 0))
                    .toArray();
            long fitting = Arrays.stream(signs).filter(sign -> sign != 0).count();
            ambiguous += fitting > 1 ? 1 : 0;
            for (int shock = 0; shock < signs.length && fitting == 1; shock++) {
                labels[shock * dates.size() + t] = signs[shock];
            }
        }
        long labelled = Arrays.stream(labels).filter(label -> label != 0).count();
        return Findings.EMPTY
                .with(
                        "verdict",
                        "Of " + dates.size() + " dates, " + labelled + " fit one shock, " + ambiguous
                                + " several, and the others none.")
                .with(
                        "estimate",
                        LabelledArray.of(labels, new Axis("shock", shocks), Axis.dates(dates))
                                .shownAs(
                                        Chart.LINES,
                                        "Dates that fit one shock alone: 1 a positive one, −1 a negative one"))
                .with(
                        "errors",
                        LabelledArray.of(errors.transpose(), new Axis("variable", model.variables()), Axis.dates(dates))
                                .shownAs(Chart.LINES, "One-step forecast errors"));
    }

    private static boolean fits(
            Map<String, Move> pattern, double[] errors, int sign, LinearModel model, Options options) {
        return pattern.entrySet().stream().allMatch(entry -> {
            int i = model.variables().indexOf(entry.getKey());
            return entry.getValue()
                    .fits(sign
                            * errors[i]
                            / options.large()
                                    .getOrDefault(
                                            entry.getKey(),
                                            Math.sqrt(model.covariance().get(i, i))));
        });
    }

    /** The error at a fitted date of the model estimated on all before it. */
    private static double[] forecastError(LinearModel model, int date) {
        Sample sample = model.sample();
        int rows = sample.initialRows() + date;
        // A date that is excluded later has no dummy yet.
        List<Term> terms = IntStream.range(0, sample.terms().size())
                .filter(j -> !sample.terms().get(j).excludesDate()
                        || IntStream.range(0, date)
                                .anyMatch(t -> sample.termValues().get(t, j) != 0))
                .mapToObj(sample.terms()::get)
                .toList();
        Sample before = new Sample(
                sample.variables(),
                sample.dates().slice(0, rows),
                sample.values().block(0, 0, rows, model.size()),
                sample.initialRows(),
                terms);
        return SamplingTheory.refit(model, "from", "Remove this key to use its residuals.")
                .fit(before)
                .on(new Sample(sample.variables(), sample.dates(), sample.values(), sample.initialRows(), terms))
                .rawResiduals()
                .row(date);
    }
}
