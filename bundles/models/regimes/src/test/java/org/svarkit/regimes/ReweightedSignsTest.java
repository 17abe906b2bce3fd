package org.svarkit.regimes;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.dataset;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.var;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.LocalModels;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.Lanes;

/**
 * Signs reweight a nonlinear model's parameters. A shock that raises two variables with the correlation ρ lies on an arc
 * of length acos(−ρ), so that is each regime's factor in the weight.
 */
class ReweightedSignsTest {
    private static final Step SIGNS = step("""
{"method": "signs", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0", "response(y2, a, 0) > 0"]}""");

    private static double[] correlations(Subject draw) {
        return draw.model()
                .orElseThrow()
                .facet(LocalModels.class)
                .orElseThrow()
                .localModels()
                .map(LinearModel::covariance)
                .mapToDouble(sigma -> sigma.get(0, 1) / Math.sqrt(sigma.get(0, 0) * sigma.get(1, 1)))
                .toArray();
    }

    /** The same seed gives the same chain under both schemes, so only the weights' noise is left. */
    @ParameterizedTest
    @CsvSource({"covariance, 2", "intercept, 1"})
    void eachSetOfShocksWeighsByItsArc(String varying, int sets) {
        Analysis analysis = var(2, 0)
                .with("model.method", "markov-switching-bvar")
                .with("model.varying", List.of(varying))
                .with("model.prior", step("""
{"method": "normal-wishart", "variance": 1, "covariance_scale": [[1, 0], [0, 1]], "degrees_of_freedom": 4}"""))
                .inference(posterior(2000).with("burn_in", 50));
        Dataset data =
                dataset(Matrix.ofRows(new double[][] {{1, -0.5}, {-1, 0.8}, {0.3, 0.4}, {-0.2, -0.3}, {0.5, -0.6}}));
        Bayes.Drawn plain = Bayes.drawn(analysis, data);
        Bayes.Drawn signed = Bayes.drawn(analysis.identification(SIGNS), data);
        double[] weights = plain.each(draw -> Arrays.stream(correlations(draw))
                .limit(sets)
                .map(rho -> Math.acos(-rho))
                .reduce(1, (a, b) -> a * b));
        for (int regime = 0; regime < 2; regime++) {
            int own = regime;
            double[] unweighted = plain.each(draw -> correlations(draw)[own]);
            double expected = Subspaces.dot(weights, unweighted) / Lanes.sum(weights);

            assertTrue(expected > Bayes.mean(unweighted) + 0.08);
            assertEquals(expected, Bayes.mean(signed.each(draw -> correlations(draw)[own])), 0.02);
        }
        double[] covariances = signed.each(draw -> draw.model()
                .orElseThrow()
                .facet(LocalModels.class)
                .orElseThrow()
                .localModels()
                .findFirst()
                .orElseThrow()
                .covariance()
                .get(0, 1));
        Arrays.sort(covariances);
        assertEquals(
                (covariances[999] + covariances[1000]) / 2,
                signed.results().array("model/posterior/covariance").value(1),
                1e-12);
        assertTrue(signed.results().number("inference/distinct_draws") < 1900);
    }

    @Test
    void aSmoothTransitionHasOneSetOfShocks() {
        Analysis analysis = var(2, 1)
                .with("model.method", "smooth-transition-var")
                .with("model.transition", "y1")
                .with("model.bayesian", true)
                .inference(posterior(1000).with("burn_in", 100));
        Dataset data = Simulated.random(5, 2, 19);
        Bayes.Drawn plain = Bayes.drawn(analysis, data);
        double[] unweighted = plain.each(draw -> correlations(draw)[0]);
        double[] weights = Arrays.stream(unweighted).map(rho -> Math.acos(-rho)).toArray();
        double shift = Subspaces.dot(weights, unweighted) / Lanes.sum(weights) - Bayes.mean(unweighted);
        assertEquals(
                shift,
                Bayes.mean(Bayes.drawn(analysis.identification(SIGNS), data).each(draw -> correlations(draw)[0]))
                        - Bayes.mean(unweighted),
                0.3 * shift);
    }
}
