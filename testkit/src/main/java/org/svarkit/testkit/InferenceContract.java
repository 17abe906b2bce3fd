package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/**
 * What a reader relies on in bands. The step is that of {@code inference}; give it two levels or more, and few draws. The
 * setting must have the output {@code responses}.
 */
public abstract class InferenceContract extends MethodContract {
    private static final String RESPONSES = "outputs/responses/estimate";

    /** Whether rescaling all series only rescales the bands. A prior in fixed units breaks that. */
    protected boolean isInvariantToUnits() {
        return true;
    }

    /** Each lower end is below its upper one, and a band holds those of lower levels. */
    @Test
    public final void bandsAreOrderedAndNested() {
        List<Band> bands = bands(run(data(0)));
        for (int k = 0; k < bands.size(); k++) {
            Band band = bands.get(k);
            Band inner = bands.get(Math.max(0, k - 1));
            for (int cell = 0; cell < band.size(); cell++) {
                assertTrue(band.lower(cell) <= band.upper(cell), "the lower end is not below the upper one");
                assertTrue(
                        band.lower(cell) <= inner.lower(cell) && inner.upper(cell) <= band.upper(cell),
                        "the band at " + band.level() + " does not hold that at " + inner.level());
            }
        }
    }

    /** A quarter of the dates should double the width. */
    @Test
    public final void bandsWidenInAShorterSample() {
        Dataset data = data(0);
        Analysis shorter = analysis()
                .with(
                        "data.sample",
                        List.of(
                                data.dates().get(0),
                                data.dates().get(data.dates().size() / 4)));
        double whole = width(run(data));
        double quarter = width(run(shorter, data, 1));

        assertTrue(
                whole > 0 && quarter > 1.3 * whole,
                "the total width is " + whole + " with all dates and " + quarter + " with a quarter of them");
    }

    /** Skipped unless {@link #isInvariantToUnits}. */
    @Test
    public final void bandsFollowTheUnitsOfTheSeriesUnlessItDeclaresOtherwise() {
        if (!isInvariantToUnits()) {
            return;
        }
        // A power of two adds no rounding error.
        double unit = 1024;
        Dataset data = data(0);
        double[] units = data.names().stream().mapToDouble(name -> unit).toArray();

        assertArrayEquals(
                ends(run(data), 1),
                ends(run(ContractData.rescaled(data, data.names(), units)), unit),
                1e-5,
                "rescaling the series changes the bands");
    }

    @Override
    final Analysis place(Step step, Analysis setting) {
        return setting.inference(step);
    }

    private static List<Band> bands(Results results) {
        List<Band> bands = results.array(RESPONSES).bands().stream()
                .sorted(Comparator.comparingDouble(Band::level))
                .toList();
        assertFalse(bands.isEmpty(), "the responses have no bands");
        return bands;
    }

    private static double width(Results results) {
        Band band = bands(results).get(0);
        return IntStream.range(0, band.size())
                .mapToDouble(cell -> band.upper(cell) - band.lower(cell))
                .sum();
    }

    private static double[] ends(Results results, double unit) {
        return bands(results).stream()
                .flatMap(MethodContract::ends)
                .mapToDouble(end -> end / unit)
                .toArray();
    }
}
