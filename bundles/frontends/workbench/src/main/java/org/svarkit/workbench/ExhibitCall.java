package org.svarkit.workbench;

import static org.svarkit.api.service.Call.Parameter.optional;
import static org.svarkit.api.service.Call.Parameter.required;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.service.Call;
import org.svarkit.api.service.Caller;
import org.svarkit.api.service.Params;
import org.svarkit.common.chart.Charts;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.excerpt.ArraySelection;
import org.svarkit.common.excerpt.Excerpt;
import org.svarkit.common.publication.Answers;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.table.Table;
import org.svarkit.common.text.Wording;

/** Draws or tabulates one array for the page: a few series at a time, with pinned runs over it. */
final class ExhibitCall {
    private static final int SERIES_AT_ONCE = 12;
    private static final int MOST_FIGURES = 4;
    private static final int MOST_ROWS = 150;
    private static final int MOST_COLUMNS = 250;

    /**
     * @param variables those shown, if these are not all
     * @param found how many series match the search
     * @param gaps for each pinned run, how far it lies from this one
     * @param overlaid the labels of those that are drawn
     */
    private record Exhibit(
            String title,
            List<PanelGrid> figures,
            Optional<Table> table,
            Optional<List<String>> variables,
            int found,
            List<String> gaps,
            List<String> overlaid) {}

    Call call() {
        return new Call(
                "workbench-exhibit",
                "One array as panels or as a table.",
                List.of(
                        FindingCalls.ID,
                        required("array", Call.Type.STRING, "Its path in the results."),
                        required("width", Call.Type.INTEGER, "The room in pixels."),
                        optional("shock", Call.Type.STRING, "The only shock to show."),
                        optional("find", Call.Type.STRING, "A part of the names or labels of the series to show."),
                        optional("skip", Call.Type.INTEGER, "How many of those series to pass over."),
                        optional("numbers", Call.Type.BOOLEAN, "Whether to send a table in place of panels."),
                        optional("pins", Call.Type.OBJECT, "The ids of the runs to overlay, by their labels.")),
                ExhibitCall::answer);
    }

    private static Exhibit answer(Params params, Caller caller) {
        Results results = caller.results(params.text("id"));
        String path = Excerpt.locate(results, params.text("array"));
        LabelledArray array = results.array(path);
        Wording wording = Wording.of(results).at(path);
        List<String> found =
                found(array.axes().get(0), wording, params.findText("find").orElse(""));
        if (array.size() == 0 || found.isEmpty()) {
            return new Exhibit(
                    wording.title(path, array), List.of(), Optional.empty(), Optional.empty(), 0, List.of(), List.of());
        }
        boolean isPaged =
                Wording.isOfSeries(array.axes().get(0)) && array.axes().get(0).size() > SERIES_AT_ONCE;
        long skip = Math.max(0, Math.min(params.findNumber("skip").orElse(0).longValue(), found.size() - 1L));
        Optional<List<String>> variables = Optional.of(
                        found.stream().skip(skip).limit(SERIES_AT_ONCE).toList())
                .filter(names -> isPaged);
        ArraySelection selection = new ArraySelection(
                variables,
                params.findText("shock").map(List::of),
                Map.of(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());

        LabelledArray chosen = chosen(array, new Excerpt(results, path, selection, List.of()));
        PinnedRuns pins = new PinnedRuns(results, path, chosen);
        params.object("pins").forEach((label, id) -> pins.add(label, caller.results(id.toString())));
        int room = (int) Math.max(
                0, Math.min(10_000, params.findNumber("width").orElseThrow().longValue()));
        List<PanelGrid> figures = params.truth("numbers", false)
                ? List.of()
                : Charts.draw(pins.results(), path, selection, pins.overlays(), new Publication(results).theme())
                        .figures()
                        .stream()
                        .limit(MOST_FIGURES)
                        .map(figure -> PanelGrid.of(figure, room))
                        .toList();
        return new Exhibit(
                wording.title(path, array),
                figures,
                figures.isEmpty() ? Optional.of(Table.of(chosen, wording, MOST_ROWS, MOST_COLUMNS)) : Optional.empty(),
                variables,
                found.size(),
                pins.gaps(),
                pins.overlays().stream()
                        .flatMap(overlay -> overlay.label().stream())
                        .toList());
    }

    /** Without the dates of a path's history. */
    private static LabelledArray chosen(LabelledArray array, Excerpt excerpt) {
        return excerpt.history().isEmpty()
                ? excerpt.array()
                : Alignment.onto(array, Alignment.withLast(excerpt.array().axes(), Alignment.last(array)));
    }

    /** Those that the report speaks of come first. */
    private static List<String> found(Axis series, Wording wording, String search) {
        String wanted = search.strip().toLowerCase(Locale.ROOT);
        return Stream.concat(
                        Answers.foremost(series, wording, SERIES_AT_ONCE).stream(),
                        IntStream.range(0, series.size()).boxed())
                .distinct()
                .filter(row -> (series.label(row) + "\n" + wording.label(series, row))
                        .toLowerCase(Locale.ROOT)
                        .contains(wanted))
                .map(series::label)
                .toList();
    }
}
