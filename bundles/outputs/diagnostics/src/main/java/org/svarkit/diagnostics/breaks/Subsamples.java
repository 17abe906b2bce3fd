package org.svarkit.diagnostics.breaks;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;

/** Runs the analysis again on split samples or moving windows (Kilian and Lütkepohl 2017, section 19.3.1). */
@Component(
        service = Output.class,
        property = {
            Method.NAME + "=subsamples",
            Method.FORMER_PROVIDER + "=org.svarkit.breaks",
            Method.NEEDS + "=responses"
        })
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Subsamples implements Output<Subsamples.Options> {
    private static final String INNER = "inner";

    public record Options(
            @Option(value = "The first fitted date of each later subsample.", byDefault = "[]")
            List<Period> breaks,

            @Option(
                    value = "Dates to leave out from each break on, as a transition.",
                    byDefault = "0",
                    min = 0,
                    max = 100_000,
                    onlyWith = "breaks")
            int gap,

            @Option(
                    value =
                            "Whether a subsample's first lags come from before its break. If not, its own first dates serve.",
                    byDefault = "true",
                    onlyWith = "breaks")
            boolean earlierLags,

            @Option(
                    value = "Instead of breaks: the observations of a moving window, or of the first expanding one.",
                    min = 1)
            Optional<Integer> window,

            @Option(
                    value = "The dates from one window to the next.",
                    byDefault = "1",
                    min = 1,
                    max = 100_000,
                    onlyWith = "window")
            int step,

            @Option(
                    value = "Keep the start of every window at the start of the sample.",
                    byDefault = "false",
                    onlyWith = "window")
            boolean expanding,

            @Option(
                    value =
                            "The output to compare. Give responses a 'scale', as one standard deviation differs between samples.",
                    byDefault = "{\"method\": \"responses\"}")
            Object output,

            @Option(value = "Run the analysis's inference in each subsample.", byDefault = "false")
            boolean bands) {
        public Options {
            if (breaks.isEmpty() == window.isEmpty()) {
                throw new InputException("breaks", "give either 'breaks' or a 'window'.");
            }
            if (!(output instanceof Map<?, ?> keys && keys.containsKey("method"))) {
                throw new InputException("output", "write it as in the list of outputs: {\"method\": \"responses\"}.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "One output of the same analysis on split samples, or on rolling or expanding windows.",
                "Kilian and Lütkepohl (2017), section 19.3.1",
                "{\"method\": \"subsamples\", \"breaks\": [\"1984Q1\"], \"output\": {\"method\": \"responses\", \"scale\": {\"monetary\": {\"variable\": \"rate\", \"impact\": 1}}}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Model model = subject.estimate().orElseThrow();
        Analysis analysis = context.analysis()
                .with("outputs", List.of(options.output()))
                .with("outputs.0.name", INNER)
                .without("exports");
        if (analysis.get("inference").isEmpty()) {
            context.ignores("bands", "the analysis has no inference");
        }
        if (!options.bands()) {
            analysis = analysis.without("inference");
        }
        if (model instanceof LinearModel linear && analysis.get("model.lags").orElse(0) instanceof Map) {
            analysis = analysis.with("model.lags", ExtraLags.usedLags(linear));
        }
        Sample sample = model.sample();
        List<String> labels = new ArrayList<>();
        List<Findings> parts = new ArrayList<>();
        Set<String> warned = new HashSet<>();
        for (BreakDates.Span span : spans(sample.fittedDates(), options)) {
            int first = span.from()
                    + (options.earlierLags()
                                    || span.from() == 0
                                    || options.window().isPresent()
                            ? 0
                            : sample.initialRows());
            Period last = sample.fittedDates().get(span.to() - 1);
            String name = sample.fittedDates().get(Math.min(first, span.to() - 1)) + " to " + last;
            try {
                Results results = context.rerun(
                        analysis, context.data().withSample(sample.dates().get(first), last));
                results.warnings().stream()
                        // What has no effect in the whole sample is reported there.
                        .filter(warning -> !warning.code().equals(Warning.NO_EFFECT) && warned.add(warning.code()))
                        .forEach(warning -> context.warn(
                                "subsample-" + warning.code(), "First in " + name + ": " + warning.message()));
                parts.add(results.findings().group("outputs/" + INNER));
            } catch (InputException | NoSolutionException refusal) {
                throw new InputException("in the subsample " + name + ": " + refusal.getMessage());
            }
            labels.add(options.window().isPresent() ? last.toString() : name);
        }
        Axis samples = new Axis(options.window().isPresent() ? "date" : "sample", labels);
        Findings findings = Findings.EMPTY;
        for (Map.Entry<String, LabelledArray> entry : parts.get(0).arrays().entrySet()) {
            List<LabelledArray> arrays =
                    parts.stream().map(part -> part.array(entry.getKey())).toList();
            if (arrays.stream()
                    .allMatch(array -> array.axes().equals(entry.getValue().axes()))) {
                findings = findings.with(
                        entry.getKey(),
                        stacked(arrays, samples, options.window().isPresent()));
            }
        }
        if (findings.isEmpty()) {
            throw new InputException(
                    "output",
                    "its arrays run over each sample's own dates, so they cannot be compared. Choose another output.");
        }
        return findings;
    }

    /** Windows are counted back from the end of the sample, so that the last one has the latest data. */
    private static List<BreakDates.Span> spans(Timeline fitted, Options options) {
        if (options.window().isEmpty()) {
            return BreakDates.of(fitted, options.breaks(), options.gap());
        }
        int length = options.window().get();
        if (length > fitted.size()) {
            throw new InputException(
                    "window", "the sample has only " + fitted.size() + " observations. Use a shorter window.");
        }
        return IntStream.iterate(
                        length + (fitted.size() - length) % options.step(),
                        end -> end <= fitted.size(),
                        end -> end + options.step())
                .mapToObj(end -> new BreakDates.Span(options.expanding() ? 0 : end - length, end))
                .toList();
    }

    /** The samples become the last axis but one. */
    private static LabelledArray stacked(List<LabelledArray> arrays, Axis samples, boolean windows) {
        LabelledArray first = arrays.get(0);
        List<Axis> axes = new ArrayList<>(first.axes());
        int run = axes.get(axes.size() - 1).size();
        axes.add(axes.size() - 1, samples);
        Function<Matrix.Element, double[]> merge = source -> Cube.of(
                        first.size() / Math.max(1, run),
                        arrays.size(),
                        run,
                        (line, part, k) -> source.at(part, line * run + k))
                .toArray();
        Chart own = first.display().chart();
        return LabelledArray.of(merge.apply((part, cell) -> arrays.get(part).value(cell)), axes.toArray(Axis[]::new))
                .shownAs(
                        own == Chart.TABLE || own == Chart.NONE
                                ? own
                                : windows ? Chart.OVER_TIME : Chart.COMPARED_LINES,
                        first.display().title())
                .withBands(IntStream.range(0, first.bands().size())
                        .mapToObj(b -> new Band(
                                first.bands().get(b).level(),
                                merge.apply((part, cell) ->
                                        arrays.get(part).bands().get(b).lower(cell)),
                                merge.apply((part, cell) ->
                                        arrays.get(part).bands().get(b).upper(cell))))
                        .toList());
    }
}
