package org.svarkit.engine.view;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.PathErrors;
import org.svarkit.api.result.Warning;

/** An output with the derived series, and with the series, dates and groups that the user chose. It stands between the output and the bands. */
public final class ViewedOutput implements Output<Record> {

    private final Output<Record> output;
    private final ViewOptions view;
    private final List<String> cumulated;
    private volatile Map<String, ArrayView> views = Map.of();

    /** @param cumulated the output's own option {@code cumulate} */
    public ViewedOutput(Output<Record> output, ViewOptions view, List<String> cumulated) {
        this.output = output;
        this.view = view;
        this.cumulated = cumulated;
    }

    public Optional<List<String>> variables() {
        return view.variables();
    }

    /** The keys of the view that the user gave. */
    public Map<String, Object> toJson() {
        return ViewOptions.TYPE.write(view);
    }

    @Override
    public Findings compute(Subject subject, Record options, RunContext context) {
        Findings found = output.compute(subject, options, context);
        if (!context.isDraw()) {
            return atEstimate(found, subject, context);
        }
        for (Map.Entry<String, ArrayView> named : views.entrySet()) {
            if (found.find(named.getKey()).orElse(null) instanceof LabelledArray array
                    && named.getValue().serves(array)) {
                found = found.with(named.getKey(), named.getValue().of(array, subject));
            }
        }
        return found;
    }

    private Findings atEstimate(Findings found, Subject subject, RunContext context) {
        Map<String, LabelledArray> arrays = found.arrays();
        Map<String, ArrayView> all = new LinkedHashMap<>();
        Set<String> quarterly = view.target().isPresent() ? PanelTiming.quarterly(subject, context.data()) : Set.of();
        arrays.forEach((path, array) -> {
            boolean isHistory = Measures.under(path, arrays)
                    .map(arrays::get)
                    .filter(under -> under.display().chart() == Chart.FAN)
                    .isPresent();
            all.put(
                    path,
                    new ArrayView(
                            array,
                            Measures.of(path, arrays, subject),
                            isHistory,
                            view,
                            isHistory || path.endsWith("history") ? List.of() : cumulated,
                            quarterly,
                            context.data()));
        });
        requireShown(all, context);
        warnIfIdle(arrays, all.values(), context);
        all.values().removeIf(ArrayView::changesNothing);
        views = Map.copyOf(all);
        return found.mapArrays((path, array) -> {
            ArrayView own = all.get(path);
            if (own != null && own.isEmpty()) {
                return Optional.empty();
            }
            LabelledArray.Display display = array.display();
            String described = path.replaceFirst("_standard_error$", "");
            ArrayView followed = described.equals(path) ? null : all.get(described);
            if (followed != null && array.errors().orElse(null) instanceof PathErrors.Normal normal) {
                return Optional.of(new ViewBands(found.array(described), followed, subject, context)
                        .standardErrors(normal)
                        .shownAs(display));
            }
            LabelledArray shown = own == null ? array : shown(path, array, own, subject, context);
            // Bars are drawn net of the baseline, which a group may have swallowed.
            boolean losesOverlay = display.overlay()
                            .<ArrayView>map(key -> all.get(Measures.beside(path, key)))
                            .filter(ArrayView::isEmpty)
                            .isPresent()
                    || (display.chart() == Chart.STACKED_BARS
                            && array.axes().size() > 1
                            && !lastPart(array).equals(lastPart(shown)));
            return Optional.of(shown.shownAs(
                    losesOverlay
                            ? new LabelledArray.Display(display.chart(), display.title(), Optional.empty())
                            : display));
        });
    }

    private static String lastPart(LabelledArray array) {
        Axis parts = array.axes().get(1);
        return parts.label(parts.size() - 1);
    }

    private LabelledArray shown(String path, LabelledArray array, ArrayView own, Subject subject, RunContext context) {
        LabelledArray shown = own.of(array, subject);
        if (!array.bands().isEmpty()) {
            shown = shown.withBands(new ViewBands(array, own, subject, context).bands());
            if (shown.bands().isEmpty() && !array.isUncertain()) {
                context.warn(
                        "no-bands",
                        "The bands of '" + path
                                + "' are for single cells, and give none for their sums. Remove 'frequency' and 'groups' to see them.");
            }
        }
        if (array.display().chart() == Chart.FAN) {
            warnIfMissing(shown, context);
            PathErrors errors = array.errors().orElse(null);
            if (!(errors instanceof PathErrors.Drawn
                    || (errors instanceof PathErrors.Normal normal
                            && !normal.earlier().isEmpty()))) {
                warnIfFilled(shown, subject, context);
            }
        }
        return array.isUncertain() ? shown.uncertain() : shown;
    }

    private static void warnIfMissing(LabelledArray path, RunContext context) {
        Set<String> missing = IntStream.range(0, path.size())
                .filter(cell -> Double.isNaN(path.value(cell)))
                .mapToObj(cell -> path.labels(cell).get(0))
                .collect(Collectors.toSet());
        List<String> derived = context.data().derived().stream()
                .map(DerivedSeries::name)
                .filter(missing::contains)
                .toList();
        if (!derived.isEmpty()) {
            context.warn(
                    "derived-missing",
                    Names.list(derived)
                            + " has no value at some dates of the path. Check that the data reach back far enough, that a series outside the model goes on, and that nothing negative is logged.");
        }
    }

    private static void warnIfFilled(LabelledArray path, Subject subject, RunContext context) {
        List<String> derived = PanelTiming.restingOnFilled(subject, context.data()).stream()
                .filter(path.axes().get(0).labels()::contains)
                .toList();
        if (!derived.isEmpty()) {
            context.warn(
                    "filled-in",
                    "The bands of " + Names.list(derived)
                            + " take the unpublished values at the end of the sample as known, so the first are too narrow. The outputs forecast and nowcast include their error.");
        }
    }

    private void requireShown(Map<String, ArrayView> all, RunContext context) {
        List<List<?>> labels = all.values().stream()
                .flatMap(own -> own.axes().stream())
                .filter(axis -> axis.name().equals("variable"))
                .<List<?>>map(Axis::labels)
                .toList();
        for (String name :
                labels.isEmpty() ? List.<String>of() : view.variables().orElse(List.of())) {
            if (labels.stream().noneMatch(shown -> shown.contains(name))) {
                throw context.data().derived().stream()
                        .filter(series -> series.name().equals(name))
                        .findFirst()
                        .map(
                                series -> series.weights().isEmpty()
                                        ? ViewOptions.notLinear(series)
                                        : new InputException(
                                                "variables",
                                                "this output cannot form '" + name
                                                        + "' from what it reports. Use responses, a decomposition, a forecast or a scenario."))
                        .orElseGet(() -> new InputException(
                                "variables",
                                "this output reports nothing for '" + name
                                        + "'. Name series of the model, or derived ones."));
            }
        }
        if (all.entrySet().stream()
                .anyMatch(named ->
                        named.getKey().equals("estimate") && named.getValue().isEmpty())) {
            throw new InputException(
                    view.from().isPresent() ? "from" : view.to().isPresent() ? "to" : "frequency",
                    "no date of this output is left to show. Widen the dates, or raise the horizon so that the path finishes a period.");
        }
    }

    private void warnIfIdle(Map<String, LabelledArray> arrays, Collection<ArrayView> all, RunContext context) {
        Set<String> axes = arrays.values().stream()
                .flatMap(array -> array.axes().stream())
                .map(Axis::name)
                .collect(Collectors.toSet());
        Map<String, Boolean> works = Map.of(
                "variables",
                axes.contains("variable"),
                "from",
                axes.contains("date"),
                "to",
                axes.contains("date"),
                "groups",
                all.stream().anyMatch(ArrayView::isGrouped),
                "frequency",
                all.stream().anyMatch(ArrayView::isConverted)
                        || view.target()
                                .equals(Optional.of(context.data().dates().frequency())));
        toJson().keySet().stream()
                .filter(key -> !works.getOrDefault(key, true))
                .forEach(key -> context.warn(
                        Warning.NO_EFFECT,
                        "'" + key
                                + "' has no effect, because this output has no array that it applies to. Remove it."));
    }

    @Override
    public Description<Record> description() {
        return output.description();
    }

    @Override
    public Needs needs(Record options) {
        return output.needs(options);
    }

    @Override
    public Domain domain(Record options) {
        return output.domain(options);
    }

    @Override
    public long size(Record options, Outline outline) {
        // The user's choice of series is all that the engine keeps.
        long all = output.size(options, outline);
        int variables = outline.variableCount();
        return view.variables()
                .map(chosen -> all / variables * Math.min(variables, chosen.size()))
                .orElse(all);
    }

    @Override
    public boolean addsUp(Record options) {
        return output.addsUp(options);
    }

    @Override
    public List<String> keptDraws(Record options) {
        return output.keptDraws(options);
    }

    @Override
    public Findings afterDraws(Findings findings, Record options, RunContext context) {
        return output.afterDraws(findings, options, context);
    }
}
