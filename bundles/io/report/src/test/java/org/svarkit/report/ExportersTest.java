package org.svarkit.report;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Exported;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.StoredResults;

/** Each exporter writes the numbers that it is given. */
class ExportersTest {
    private static final LabelledArray TABLE = LabelledArray.of(
                    new double[] {1.25, -2.5, 3.75, 40.5},
                    new Axis("variable", List.of("output", "R&D")),
                    new Axis("statistic", List.of("mean", "peak")))
            .shownAs(Chart.TABLE, "Known numbers");

    private static String written(String exporter, String ending) {
        return Exported.files(Exported.by(TABLE, exporter), ending).stream()
                .map(Places::read)
                .collect(Collectors.joining());
    }

    @Test
    void storedResultsKeepTheNumbersAndTheirLabels() {
        StoredResults stored = StoredResults.in(Exported.by(TABLE, "results-json"));

        assertArrayEquals(
                new double[] {3.75, 40.5},
                stored.values("outputs/probe/table").pick("variable", "R&D").toArray());
    }

    @Test
    void aTidyTableHasOneRowForEachCell() {
        String table = written("tidy-csv", ".csv");

        assertTrue(
                table.lines()
                        .toList()
                        .containsAll(List.of("output,mean,1.25", "output,peak,-2.5", "R&D,mean,3.75", "R&D,peak,40.5")),
                table);
    }

    @Test
    void latexEscapesALabelAndKeepsItsRow() {
        String table = written("latex", ".tex");

        assertTrue(table.lines().anyMatch(line -> line.matches("R\\\\&D & .*3\\.75.* & .*40\\.5.*")), table);
    }
}
