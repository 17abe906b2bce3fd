package org.svarkit.report;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.publication.Answers;
import org.svarkit.common.table.Table;
import org.svarkit.common.text.Numbers;
import org.svarkit.common.text.Wording;

/** The table of the largest impulse responses. */
final class PeakTable {
    private static final int MOST = 6;

    private PeakTable() {}

    /** Where each response is largest in size. */
    static Table of(LabelledArray array, Wording wording) {
        Axis variables = array.axes().get(0);
        Axis shocks = array.axes().get(1);
        Axis horizons = array.axes().get(array.axes().size() - 1);
        int columns = Math.min(MOST, shocks.size());
        int cases = array.size() / (variables.size() * shocks.size() * horizons.size());
        Optional<Band> widest = array.bands().stream().max(Comparator.comparingDouble(Band::level));
        List<List<Table.Cell>> rows = new ArrayList<>();
        for (int variable : Answers.foremost(variables, wording, MOST)) {
            for (int which = 0; which < Math.min(MOST, cases); which++) {
                List<Table.Cell> row = new ArrayList<>(List.of(new Table.Cell(
                        wording.label(variables, variable) + caseOf(array, which * horizons.size()), "")));
                for (int shock = 0; shock < columns; shock++) {
                    int first = ((variable * shocks.size() + shock) * cases + which) * horizons.size();
                    int peak = Answers.peak(array, first);
                    row.add(new Table.Cell(
                            Numbers.rounded(array.value(peak), 3) + " at " + horizons.label(peak - first),
                            widest.map(band -> Numbers.interval(band.lower(peak), band.upper(peak), 3))
                                    .orElse("")));
                }
                rows.add(row);
            }
        }
        return new Table(
                Stream.concat(
                                Stream.of("largest response of"),
                                IntStream.range(0, columns)
                                        .mapToObj(shock -> "to the " + wording.phrase(shocks, shock)))
                        .toList(),
                1,
                rows,
                "Each response at the horizon, in " + wording.period() + "s, where it is largest in size"
                        + widest.map(band -> ", with its " + Wording.band(band) + " there.")
                                .orElse(".")
                        + (rows.size() < variables.size() * cases || columns < shocks.size()
                                ? " The charts show the others."
                                : ""));
    }

    /** The size and history of a nonlinear model's response, where several are compared. */
    private static String caseOf(LabelledArray array, int cell) {
        List<String> labels = array.labels(cell);
        return IntStream.range(2, labels.size() - 1)
                .mapToObj(axis -> "; " + array.axes().get(axis).name() + ": " + labels.get(axis))
                .collect(Collectors.joining());
    }
}
