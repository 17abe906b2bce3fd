package org.svarkit.projections;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.InstrumentCases.DATA;
import static org.svarkit.fixtures.InstrumentCases.INSTRUMENT;
import static org.svarkit.fixtures.InstrumentCases.ROBUST;
import static org.svarkit.fixtures.InstrumentCases.UNIT;
import static org.svarkit.fixtures.InstrumentCases.VAR;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;

/** Projections with an instrument against the VAR with that instrument. */
class InstrumentedProjectionsTest {

    /** On impact the proxy SVAR is 2SLS of y2 on y1 and the lags, so all three routes share its estimate, error and set. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void theDeltaErrorAndTheRobustSetOnImpactAreThoseOfTwoStageLeastSquares(int hacLags) {
        Results results = Product.run(
                VAR.identification(INSTRUMENT)
                        .inference(Step.of("delta").with("errors", "robust").with("hac_lags", hacLags))
                        .outputs(
                                UNIT,
                                ROBUST.with("hac_lags", hacLags),
                                Step.of("direct-projections")
                                        .with("variables", List.of("y1", "y2"))
                                        .with("impulse", "y1")
                                        .with("instrument", "z")
                                        .with("lags", 1)
                                        .with("horizon", 0)
                                        .with("levels", List.of(0.9))
                                        .with("standard_errors", hacLags == 0 ? "white" : "hac")),
                DATA);
        Function<String, Matrix> with = name -> Matrix.of(
                299,
                4,
                (t, j) -> j == 0
                        ? DATA.get(name).get(t + 1)
                        : j == 1 ? 1 : DATA.get("y" + (j - 1)).get(t));
        SingleEquation iv = SingleEquation.twoStage(
                Arrays.copyOfRange(DATA.get("y2").toArray(), 1, 300), with.apply("y1"), with.apply("z"));
        double error = Math.sqrt(iv.covariance(StandardErrors.HAC, hacLags).get(0, 0));

        assertEquals(
                iv.coefficients()[0],
                results.array("outputs/responses/estimate").get("y2", "s", 0),
                1e-10);
        assertEquals(
                iv.coefficients()[0],
                results.array("outputs/direct-projections/estimate").get("y2", 0),
                1e-10);
        assertEquals(
                error,
                results.array("outputs/responses/estimate_standard_error").get("y2", "s", 0),
                1e-6);
        assertEquals(
                error,
                results.array("outputs/direct-projections/estimate_standard_error")
                        .get("y2", 0),
                1e-10);
        Band set = results.array("outputs/direct-projections/estimate").bands().get(0);
        for (double end : new double[] {set.lower(1), set.upper(1)}) {
            double[] underNull = IntStream.range(1, 300)
                    .mapToDouble(
                            t -> DATA.get("y2").get(t) - end * DATA.get("y1").get(t))
                    .toArray();
            assertEquals(
                    0.1,
                    SingleEquation.leastSquares(underNull, with.apply("z"))
                            .zeros(0, 1, StandardErrors.HAC, hacLags)
                            .pValue(),
                    1e-8);
        }
    }
}
