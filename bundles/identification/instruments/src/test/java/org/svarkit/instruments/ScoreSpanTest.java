package org.svarkit.instruments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.uncertainty.RobustPerturbation;

class ScoreSpanTest {
    @ParameterizedTest
    @ValueSource(ints = {0, 3})
    void givesTheVariancesOfOneDirectionForEachDate(int hacLags) {
        Dataset data = Simulated.random(1, 2, 120);
        Series instrument = Series.of(
                "z", data.dates(), t -> t < 30 ? Double.NaN : 2 + data.get("y1").get(t) + Math.sin(t));
        List<LinearModel> fitted = new ArrayList<>();
        new Probe(Output.Needs.MODEL, (subject, context) -> {
                    fitted.add(subject.linear());
                    return Findings.EMPTY;
                })
                .during(() -> Runs.run(data, """
                        "model": {"method": "var", "variables": ["y1", "y2"], "lags": 2}, "outputs": ["probe"]"""));
        Function<Perturbation, double[]> products = estimate -> {
            Matrix slopes = Matrix.ofRows(IntStream.range(0, estimate.directions())
                    .mapToObj(direction -> DeltaMethod.slope(
                            estimate,
                            direction,
                            moved -> Stacks.beside(
                                            Overlap.of(moved, List.of(instrument))
                                                    .covariance(),
                                            moved.slopes(),
                                            moved.covariance())
                                    .toArray()))
                    .toArray(double[][]::new));
            return Algebra.crossProduct(slopes, slopes).toArray();
        };
        Perturbation few = ScoreSpan.of(fitted.get(0), instrument, hacLags);
        assertTrue(few.directions() < 20);
        assertArrayEquals(products.apply(new RobustPerturbation(fitted.get(0), hacLags)), products.apply(few), 1e-8);
    }
}
