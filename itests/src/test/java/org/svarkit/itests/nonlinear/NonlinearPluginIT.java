package org.svarkit.itests.nonlinear;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Processes;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.itests.harness.Launch;
import org.svarkit.itests.harness.PluginJar;

/** A nonlinear model from a plugin gets simulated responses on the command line. */
class NonlinearPluginIT {

    @Test
    void aPluginThatCanOnlyFitAndSimulateGetsEverythingElse() {
        Path plugins = Places.scratch();
        new PluginJar("com.example.absolute", "1.0.0")
                .method(NonlinearEstimator.class, "absolute-ar", "Absolute", """
                public NonlinearModel estimate(Dataset data, NoOptions options, RunContext context) {
                    Sample sample = new Design(List.of("x"), List.of(), List.of(), 0).sample(data, 1);
                    Matrix before = Matrix.of(sample.observations(), 1, (t, i) -> Math.abs(sample.values().get(t, 0)));
                    Matrix slope = LeastSquares.of(before, LagRegression.targets(sample)).coefficients();
                    return new NonlinearModel() {
                        public Sample sample() { return sample; }
                        public List<String> shocks() { return List.of("news"); }
                        public Matrix shockHistory() { return Algebra.minus(LagRegression.targets(sample), Algebra.times(before, slope)); }
                        public Matrix simulate(Sample history, int origin, Matrix w, java.util.random.RandomGenerator random) {
                            double[] last = {history.values().get(origin, 0)};
                            return Matrix.of(w.rows(), 1, (t, i) -> last[0] = slope.get(0, 0) * Math.abs(last[0]) + w.get(t, 0));
                        }
                    };
                }""")
                .write(plugins.resolve("absolute.jar"));
        Dataset data = Processes.data(4, 400, (t, path, random) ->
                new double[] {0.6 * Math.abs(path[t - 1][0]) + random.nextGaussian(), 0});
        Path folder = Places.scratch();
        Places.write(
                folder.resolve("x.csv"),
                "x\n"
                        + Arrays.stream(data.get("y1").toArray())
                                .mapToObj(String::valueOf)
                                .collect(Collectors.joining("\n")));
        Path file = Places.write(
                folder.resolve("analysis.json"),
                """
                {"data": {"file": "x.csv"}, "model": {"method": "absolute-ar"}, "inference": {"method": "residual-bootstrap", "draws": 100},"""
                        + " \"outputs\": [{\"method\": \"responses\", \"horizon\": 2, \"sizes\": [6, -6], \"histories\": [\"300..310\"]}, {\"method\": \"variance-decomposition\", \"horizon\": 1, \"histories\": [300]}, {\"method\": \"forecast\"}]}");
        Launch.of(Launch.command(
                        Places.installation().resolve("bin/svar"),
                        "run",
                        file,
                        "--plugins",
                        plugins,
                        "--out",
                        folder.resolve("out")))
                .assertDone();
        StoredResults results = StoredResults.in(folder.resolve("out"));
        // A shock of either sign raises x one period later.
        double[] lower = results.lower("outputs/responses/estimate", 1)
                .pick("horizon", 1)
                .toArray();
        double[] upper = results.upper("outputs/responses/estimate", 1)
                .pick("horizon", 1)
                .toArray();
        assertTrue(
                lower[0] > 2 && lower[1] > 1.5 && upper[0] - lower[0] > 0.3 && upper[0] < 4.5,
                Arrays.toString(lower) + Arrays.toString(upper));
        assertArrayEquals(
                new double[] {1},
                results.values("outputs/variance-decomposition/estimate").toArray());
        assertEquals(
                2 * 1.645,
                results.upper("outputs/forecast/estimate", 1).toArray()[0]
                        - results.lower("outputs/forecast/estimate", 1).toArray()[0],
                0.8);
        assertTrue(Places.read(folder.resolve("out/responses.estimate.svg")).contains("<svg"));
    }
}
