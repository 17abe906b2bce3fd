package org.svarkit.factors;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.run;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.result.Findings;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Probe;
import org.svarkit.numerics.linear.Algebra;

/** A batch of draws works on the moments of its panels, and a single refit forms each panel. */
class FactorDrawsTest {
    static Stream<String> models() {
        String favar = """
                "observed": ["x16", "x15"], "series": ["x?", "x10", "x11"], "factors": 2, "lags": 2""";
        String dfm = """
                "series": ["x*"], "factors": 3, "lags": 1""";
        return Stream.of(
                model("favar", favar + ", \"fast\": [\"x1\", \"x2\", \"x3\"]"),
                model("favar", favar + ", \"fast\": [\"x1\", \"x2\", \"x3\"], \"fast_factors\": 1"),
                model("favar", favar + ", \"purge\": \"iterated\""),
                model("dfm", dfm),
                model("dfm", dfm + ", \"dynamic_factors\": 2, \"named\": [\"x1\", \"x2\"]"));
    }

    @ParameterizedTest
    @MethodSource("models")
    void bothGiveTheSameModels(String keys) {
        List<LinearModel> caught = new ArrayList<>();
        Probe probe = new Probe(Output.Needs.MODEL, (subject, context) -> {
            caught.add(subject.linear());
            return Findings.EMPTY;
        });
        probe.during(() -> run(FactorData.of(16, true, 0.5).sample(2, 150), keys + ", \"outputs\": [\"probe\"]"));
        LinearModel estimate = caught.get(0);
        Refit refit = estimate.facet(Refit.class).orElseThrow();
        Matrix initial =
                estimate.sample().values().block(0, 0, estimate.sample().initialRows(), estimate.size());
        Matrix residuals = Algebra.centred(estimate.residuals());
        Random random = new Random(1);
        List<Resample> resamples = Stream.generate(() -> Resample.ofRows(
                        initial,
                        residuals,
                        random.ints(residuals.rows(), 0, residuals.rows()).toArray()))
                .limit(11)
                .toList();

        var batch = refit.batch(estimate).replicate(resamples);

        for (int draw = 0; draw < resamples.size(); draw++) {
            LinearModel single = refit.fit(estimate.simulate(resamples.get(draw)));
            LinearModel batched = batch.get(draw).get();
            assertClose(single.sample().values(), batched.sample().values());
            assertClose(single.slopes(), batched.slopes());
            assertClose(single.covariance(), batched.covariance());
            assertClose(
                    single.facet(Loadings.class).orElseThrow().matrix(),
                    batched.facet(Loadings.class).orElseThrow().matrix());
        }
    }

    private static void assertClose(Matrix expected, Matrix found) {
        assertArrayEquals(expected.toArray(), found.toArray(), 1e-8);
    }
}
