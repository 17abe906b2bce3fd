package org.svarkit.diagnostics;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Runs.output;
import static org.svarkit.fixtures.Runs.series;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Runs;

/** Phases of a cycle against a reference. */
class ConcordanceTest {

    @Test
    void comparesPhasesWithAReference() {
        Dataset wave = series(IntStream.range(0, 32)
                .mapToDouble(t -> Math.sin(Math.PI * t / 8))
                .toArray());
        Findings opposite =
                output(Runs.with(wave, "y", "-x"), "", "\"concordance\", \"series\": \"x\", \"reference\": \"y\"");
        assertEquals(0, opposite.number("concordance"));
        assertEquals("2001Q1, 2005Q1", opposite.words("peaks"));
        assertEquals(
                0.75,
                output(
                                Runs.with(wave, "y", "step(2001Q2) - step(2003Q2)"),
                                "",
                                "\"concordance\", \"series\": \"x\", \"reference\": \"y\"")
                        .number("concordance"));
    }
}
