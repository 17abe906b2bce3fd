package org.svarkit.workbench;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.common.chart.FigureOptions;
import org.svarkit.common.excerpt.Alignment;
import org.svarkit.common.publication.Answers;
import org.svarkit.common.publication.OtherRun;
import org.svarkit.common.publication.Publication;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.Wording;

/** Other runs beside one array: as overlays where they can be drawn, and each with its widest gap in words. */
final class PinnedRuns {
    /** Those of the estimate, and of its baseline or median target. */
    private static final int OWN_COLOURS = 2;

    private final String path;
    private final LabelledArray shown;
    private final List<FigureOptions.Overlay> overlays = new ArrayList<>();
    private final List<String> gaps = new ArrayList<>();
    private Results results;

    /** @param shown the part of the array that is compared */
    PinnedRuns(Results results, String path, LabelledArray shown) {
        this.results = results;
        this.path = path;
        this.shown = shown;
    }

    void add(String label, Results other) {
        if (!(other.findings().find(path).orElse(null) instanceof LabelledArray theirs)
                || !names(theirs).equals(names(shown))) {
            gaps.add(label + " has no such result.");
            return;
        }
        LabelledArray same = Alignment.onto(theirs, shown.axes());
        int cell = Answers.largest(shown.size(), at -> Math.abs(shown.value(at) - same.value(at)));
        if (Double.isNaN(shown.value(cell) - same.value(cell))) {
            gaps.add(label + " has other series, shocks or dates.");
            return;
        }
        String place = IntStream.range(0, shown.axes().size())
                .mapToObj(axis -> Wording.of(results).phrase(shown.axes().get(axis), shown.positions(cell)[axis]))
                .collect(Collectors.joining(", "));
        gaps.add(
                shown.value(cell) == same.value(cell)
                        ? label + " has the same values."
                        : label + " differs most at " + place + ": " + Numbers.rounded(same.value(cell), 4)
                                + ", against " + Numbers.rounded(shown.value(cell), 4) + " now.");
        if (Set.of(Chart.LINES, Chart.FAN).contains(shown.display().chart())) {
            FigureOptions.Overlay overlay = new FigureOptions.Overlay(
                    Optional.empty(), Optional.of(label), Optional.of(label), Map.of(), false, nextColour());
            overlays.add(overlay);
            results = new Results(
                    results.analysis(),
                    results.provenance(),
                    results.warnings(),
                    OtherRun.copied(results.findings(), overlay, path, other, label));
        }
    }

    /** The same whether or not the chart has a second line of its own, as it may once the bands come. Greys are left to the chart. */
    private Optional<String> nextColour() {
        List<String> colours = new Publication(results).theme().colours();
        return Optional.of(colours.get((OWN_COLOURS + overlays.size()) % colours.size()))
                .filter(colour -> !colour.regionMatches(1, colour, 3, 4));
    }

    private static List<String> names(LabelledArray array) {
        return array.axes().stream().map(Axis::name).toList();
    }

    /** With copies of the overlaid arrays. */
    Results results() {
        return results;
    }

    List<FigureOptions.Overlay> overlays() {
        return overlays;
    }

    List<String> gaps() {
        return gaps;
    }
}
