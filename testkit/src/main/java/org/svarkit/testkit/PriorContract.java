package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;

/** What {@code bvar} and {@code posterior} rely on in a prior. The step is that of {@code model.prior}. */
public abstract class PriorContract extends MethodContract {
    private static final String RESPONSES = "outputs/responses/estimate";

    /** For a test class to extend. */
    protected PriorContract() {}

    /** By default, the responses of a recursive Bayesian VAR(2) of y1, y2 and y3, from 300 draws. */
    @Override
    protected String setting() {
        return """
        {"format": 1, "model": {"method": "bvar", "variables": ["y1", "y2", "y3"], "lags": 2},
         "identification": {"method": "recursive"}, "inference": {"method": "posterior", "draws": 300, "levels": [0.9]},
         "outputs": [{"method": "responses", "horizon": 1}]}
        """;
    }

    /** Whether the prior takes its scales from the data. One in fixed units does not. */
    protected boolean isInvariantToUnits() {
        return true;
    }

    /** The draws and the point estimate must describe one posterior. */
    @Test
    public final void theDrawsSurroundTheEstimate() {
        LabelledArray responses = run(data(0)).array(RESPONSES);
        LabelledArray estimate =
                run(analysis().without("inference"), data(0), 1).array(RESPONSES);
        Band band = responses.bands().get(0);
        for (int cell = 0; cell < estimate.size(); cell++) {
            assertTrue(
                    band.lower(cell) <= estimate.value(cell) && estimate.value(cell) <= band.upper(cell),
                    "the band at " + estimate.labels(cell) + " misses the estimate");
        }
    }

    /** Multiplying a series by 100 must multiply its responses by 100, and change no others. */
    @Test
    public final void followsTheUnitsOfTheSeriesUnlessItDeclaresOtherwise() {
        if (!isInvariantToUnits()) {
            return;
        }
        Analysis point = analysis().without("inference");
        LabelledArray before = run(point, data(0), 1).array(RESPONSES);
        LabelledArray after = run(
                        point,
                        ContractData.rescaled(
                                data(0), List.of(before.axes().get(0).label(0)), new double[] {100}),
                        1)
                .array(RESPONSES);
        for (int cell = 0; cell < before.size(); cell++) {
            assertEquals(
                    before.value(cell),
                    after.value(cell) / (before.positions(cell)[0] == 0 ? 100 : 1),
                    1e-6,
                    "rescaling a series changes the response at " + before.labels(cell));
        }
    }

    @Override
    final Analysis place(Step step, Analysis setting) {
        return setting.with("model.prior", step);
    }
}
