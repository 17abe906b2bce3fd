package org.svarkit.vecm;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Cholesky;

/** The Bayesian VECM against Johansen's estimate, and its sampler. */
class BayesianVecmTest {
    @Test
    void aLongSampleGivesJohansensModel() {
        Matrix slopes = Matrix.rowMajor(3, 3, new double[] {0.8, 0.1, -0.2, 0.1, 0.95, 0.1, -0.3, 0.15, 0.7});
        Dataset data = Simulated.var(1, 2000, slopes, Matrix.identity(3));
        Analysis johansen = Product.analysis("""
  {"model": {"method": "vecm", "variables": ["y1", "y2", "y3"], "lags": 2, "rank": 1, "restricted": "constant"}, "identification": "recursive", "outputs": [{"method": "responses", "horizon": 40}]}""");
        Runs.assertSameValues(
                Product.run(johansen, data).findings(),
                Product.run(johansen.with("model.estimation", "bayesian"), data).findings(),
                Bayes.RESPONSES,
                0.015);
    }

    /** The state holds ββ', αβ', Γ and Σ. β has a third row with the restricted constant. */
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void theSamplerPassesGewekesTest(int levels) {
        Analysis analysis = Product.analysis("""
  {"model": {"method": "vecm", "variables": ["y1", "y2"], "lags": 1, "rank": 1, "estimation": "bayesian",
             "prior": {"loading_sd": 0.2, "short_run_sd": 0.5, "covariance_weight": 6, "scales": [1, 4], "pilot_sweeps": 1}}}""");
        int product = levels * levels;
        new Geweke(levels == 2 ? analysis : analysis.with("model.restricted", "constant"))
                .expect("share of the first variable in the relation", 1.0 / levels, (drawn, state) -> state[0])
                .expect(
                        "squared length of α",
                        0.08,
                        (drawn, state) -> Arrays.stream(state, product, product + 2 * levels)
                                .map(cell -> cell * cell)
                                .sum())
                .expectLinear(
                        "precision",
                        0.25,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(1, 1))
                .assertPasses(Simulated.random(1, 2, 9), 4000);
    }
}
