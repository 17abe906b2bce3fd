package org.svarkit.timevarying;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.dataset;
import static org.svarkit.fixtures.Bayes.mean;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.regressors;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.targets;
import static org.svarkit.fixtures.Bayes.var;
import static org.svarkit.fixtures.Bayes.withPosterior;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.LocalModels;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.simulation.Lanes;

/** Primiceri's model, against bvarsv, closed forms and Geweke's test. */
class TimeVaryingTest {
    private static final Dataset DATA = Simulated.random(1, 2, 141);
    private static final Analysis TVP =
            var(2, 1).with("model.method", "tvp-var").with("model.pilot_sweeps", 40);

    @Test
    void reproducesTheVolatilitiesAndCoefficientsOfBvarsv() {
        ReferenceCase reference = new ReferenceCase("peers/tvp-primiceri");
        // The peer's walk is in the log variance, and its degrees of freedom count one step too many.
        Results results = Product.run(Analysis.EMPTY
                .with("data.file", Places.shared(reference.at("data").getAsString()))
                .model(step("""
                {"method": "tvp-var", "variables": ["inf", "une", "tbi"], "lags": 2, "pilot_sweeps": 1, "offset": 0.001,"""
                                + " \"initial_volatility_variance\": 0.25, \"volatility_weight\": 5, \"coefficient_weight\": 41}")
                        .with("volatility_drift", 0.005 * Math.sqrt(0.8))
                        .with("coefficient_drift", 0.01 * Math.sqrt(40.0 / 41)))
                .inference(posterior(1000).with("chains", 1))
                .outputs());
        Map.of(
                        "b_hat",
                        "coefficients",
                        "b_standard_error",
                        "standard_errors",
                        "a_hat",
                        "links",
                        "log_sigma_hat_squared",
                        "log_variances")
                .forEach((key, path) -> reference.expect(
                        "training/" + key,
                        Values.of(results.array("model/training/" + path)),
                        cell -> reference.numbers("tolerance/training_absolute")[0]));
        for (int i = 0; i < 3; i++) {
            assertRelative(
                    reference.matrix("expected/training/V_a_from_40000_draws").get(i, i),
                    Math.pow(
                            results.array("model/training/link_standard_errors").value(i), 2),
                    0.03);
        }
        for (String key : List.of("residual_sd_mean", "structural_sd_mean")) {
            double[] expected = reference.numbers("expected/" + key);
            reference.expect(
                    key,
                    Values.of(results.array("model/posterior/" + key)).order("date", "variable"),
                    cell -> reference.numbers("tolerance/sd_mean_relative")[0] * expected[cell]);
        }
        LabelledArray sd = results.array("model/posterior/structural_sd");
        List<IntToDoubleFunction> quantiles =
                List.of(sd.bands().get(0)::lower, sd::value, sd.bands().get(0)::upper);
        double[] expected = reference.numbers("expected/structural_sd_quantiles");
        reference.expect(
                "structural_sd_quantiles",
                Values.of(IntStream.range(0, 3 * 459)
                        .mapToDouble(cell -> quantiles.get(cell / 459).applyAsDouble(cell % 3 * 153 + cell % 459 / 3))
                        .toArray()),
                cell -> reference.numbers("tolerance/sd_quantiles_relative")[0] * expected[cell]);
        reference.expect(
                "coefficient_mean",
                Values.of(results.array("model/posterior/coefficients_mean"))
                        .pick("date", "1975Q1", "1981Q3", "1996Q1")
                        .order("date", "equation", "regressor"),
                cell -> reference
                        .numbers(cell % 7 == 0 ? "tolerance/constant_mean_absolute" : "tolerance/slope_mean_absolute")[
                        0]);
    }

    /** Two variables, one lag, 20 training dates and 6 more. A state holds b at 0, Q at 36, a at 72, S at 78, log σ² at 79 and W at 91. */
    private static Geweke geweke(String order, Dataset first) {
        Dataset training = dataset(targets(first, 2, 0).block(0, 0, 21, 2));
        LeastSquares fit = LeastSquares.of(regressors(training, 2, 1), targets(training, 2, 1));
        Matrix sigma = Algebra.scaled(1 / 20.0, fit.residualCrossProduct());
        double slopeVariance = sigma.get(0, 0) * fit.inverseGram().get(1, 1);
        double second = sigma.get(1, 1) - sigma.get(0, 1) * sigma.get(0, 1) / sigma.get(0, 0);
        return new Geweke(
                        NonlinearEstimator.class,
                        step("""
                {"method": "tvp-var", "variables": ["y1", "y2"], "lags": 1, "training": 20, "pilot_sweeps": 1, "offset": 1e-9,"""
                                        + " \"initial_variance\": 2, \"coefficient_drift\": 0.3, \"link_drift\": 0.5, \"volatility_drift\": 0.2, \"volatility_weight\": 10,"
                                        + " \"initial_volatility_variance\": 0.25}")
                                .with("algorithm", order))
                .simulating((drawn, state, random) -> {
                    double[][] values = Dense.rows(drawn.sample().values());
                    for (int t = 0; t < 6; t++) {
                        double own = Math.exp(state[79 + 2 * t] / 2) * random.nextGaussian();
                        values[21 + t] = new double[] {
                            expected(state, t, 0, values[20 + t]) + own,
                            expected(state, t, 1, values[20 + t])
                                    - state[72 + t] * own
                                    + Math.exp(state[80 + 2 * t] / 2) * random.nextGaussian()
                        };
                    }
                    return dataset(Matrix.ofRows(values));
                })
                .expect("last slope", fit.coefficients().get(1, 0), (drawn, state) -> state[31])
                .expect(
                        "first slope's variance",
                        2 * slopeVariance,
                        (drawn, state) -> Math.pow(state[1] - fit.coefficients().get(1, 0), 2))
                .expect("coefficients' step", 6, (drawn, state) -> standardStep(state, 12, 36, 6))
                .expect(
                        "coefficients' step precision",
                        15 / (20 * 0.09 * slopeVariance),
                        (drawn, state) -> 1 / state[36 + 7])
                .expect("link", -sigma.get(0, 1) / sigma.get(0, 0), (drawn, state) -> state[72])
                .expect("link's step", 1, (drawn, state) -> standardStep(state, 74, 78, 1))
                .expect(
                        "link's step precision",
                        18 * sigma.get(0, 0) / (0.25 * second),
                        (drawn, state) -> 1 / state[78])
                .expect("last log variance", Math.log(second), (drawn, state) -> state[90])
                .expect(
                        "first log variance's variance",
                        1,
                        (drawn, state) -> Math.pow(state[79] - Math.log(sigma.get(0, 0)), 2))
                .expect("volatilities' step", 2, (drawn, state) -> standardStep(state, 83, 91, 2))
                .expect("volatilities' step precision", 9 / (10 * 4 * 0.04), (drawn, state) -> 1 / state[91])
                .expect(
                        "squared shock",
                        1,
                        (drawn, state) -> IntStream.range(0, 6)
                                .mapToDouble(t -> Math.pow(
                                                drawn.sample().values().get(21 + t, 0)
                                                        - expected(
                                                                state,
                                                                t,
                                                                0,
                                                                drawn.sample()
                                                                        .values()
                                                                        .row(20 + t)),
                                                2)
                                        / Math.exp(state[79 + 2 * t]))
                                .average()
                                .orElseThrow());
    }

    private static double expected(double[] state, int date, int equation, double[] before) {
        int first = 6 * date + 3 * equation;
        return state[first] + state[first + 1] * before[0] + state[first + 2] * before[1];
    }

    /** Δ'Q⁻¹Δ for the step after the value that starts at a cell. */
    private static double standardStep(double[] state, int value, int covariance, int size) {
        Cholesky factor = Cholesky.ofResiduals(Matrix.of(size, size, (i, j) -> state[covariance + i * size + j]));
        return Math.pow(
                Subspaces.length(factor.whiten(Matrix.of(size, 1, (i, j) -> state[value + size + i] - state[value + i]))
                        .toArray()),
                2);
    }

    @Test
    void theCorrectedOrderPassesGewekesTestAndThatOf2005Fails() {
        Dataset first = Simulated.random(2, 2, 27);
        geweke("del-negro-primiceri", first).assertPasses(first, 15_000);
        assertTrue(assertThrows(
                        AssertionError.class, () -> geweke("primiceri", first).assertPasses(first, 4000))
                .getMessage()
                .contains("last log variance"));
    }

    @Test
    void withNothingVaryingItIsTheBvarWhetherFrozenOrNot() {
        Step responses = Step.of("responses").with("horizon", 3);
        Step dated = responses.with("histories", List.of("1980Q1")).with("paths", 16);
        Step sampling = posterior(2000).with("burn_in", 100).with("thinning", 1);
        Results constant = Product.run(
                TVP.with("model.varying", List.of())
                        .with("model.initial_variance", 1000)
                        .inference(sampling)
                        .outputs(dated, dated.with("frozen", true).with("name", "frozen")),
                DATA);
        LabelledArray linear = Product.run(
                        bvar(2, 1, "{\"method\": \"jeffreys\"}")
                                .identification(Step.of("recursive"))
                                .inference(sampling)
                                .outputs(responses),
                        DATA.withSample(DATA.dates().get(40), DATA.dates().last()))
                .array(RESPONSES);
        LabelledArray found = constant.array(RESPONSES);
        assertArrayEquals(constant.array("outputs/frozen/estimate").toArray(), found.toArray(), 1e-9);
        for (int cell = 0; cell < linear.size(); cell++) {
            Band band = linear.bands().get(0);
            double tolerance = 1e-9 + 0.15 * (band.upper(cell) - band.lower(cell));
            assertEquals(linear.value(cell), found.value(cell), tolerance);
            assertEquals(band.upper(cell), found.bands().get(0).upper(cell), tolerance);
        }
    }

    @Test
    void driftAddsItsVarianceToResponsesAndForecasts() {
        Analysis single = TVP.with("model.variables", List.of("y1")).with("model.deterministic", List.of());
        // 100 slopes, their step variance, 100 log variances and theirs.
        double[] state = new double[202];
        Arrays.fill(state, 0, 100, 0.5);
        state[100] = 0.04;
        state[201] = 0.3;
        NonlinearModel model =
                withPosterior(single, DATA, posterior -> (NonlinearModel) posterior.draw(state, new Random(1)));
        Random random = new Random(2);
        double[][][] shocks = new double[3][1][200_000];
        Arrays.fill(shocks[0][0], 1);
        Arrays.setAll(shocks[1][0], lane -> random.nextGaussian());
        double[][][] paths = new double[3][1][200_000];
        Sample rest = model.sample().withValues(Matrix.zeros(141, 1));
        for (boolean frozen : List.of(true, false)) {
            model.simulator(rest, frozen).run(new Simulator.Start(60, Simulator.OWN_REGIME, 3), shocks, paths);
            assertEquals(0.25 + (frozen ? 0 : 0.04), mean(paths[2][0]), 0.005);
            assertEquals(frozen ? 1 : 0.04 + Math.exp(0.3 / 2), Math.pow(sd(paths[1][0]), 2), 0.015);
        }
    }

    @Test
    void tracksAFallInVolatilityAndIdentifiesEachDateBySigns() {
        Random random = new Random(3);
        Dataset data = dataset(Matrix.of(161, 2, (t, i) -> random.nextGaussian() * (i == 0 && t < 100 ? 3 : 1)));
        Results results = Product.run(
                TVP.with("model.volatility_drift", 0.1)
                        .identification(step("""
                {"method": "signs", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0", "response(y2, a, 0) < 0"]}"""))
                        .inference(posterior(100)
                                .with("burn_in", 200)
                                .with("thinning", 2)
                                .with("levels", List.of(0.999)))
                        .outputs(step("""
                {"method": "responses", "horizon": 1, "frozen": true, "paths": 16, "histories": ["1965Q1", "1985Q1"]}""")),
                data);
        LabelledArray sd = results.array("model/posterior/structural_sd");
        assertRelative(3, sd.get("y1", "1965Q1"), 0.3);
        assertRelative(1, sd.get("y1", "1985Q1"), 0.3);
        LabelledArray responses = results.array(RESPONSES);
        assertTrue(responses.get("y1", "a", "1965Q1", 0) > 1.8 * responses.get("y1", "a", "1985Q1", 0));
        assertTrue(responses.bands().get(0).upper(responses.cell("y2", "a", "1985Q1", 0)) < 0);
    }

    /** A shock that raises two variables with the correlation ρ lies on an arc of length acos(−ρ). */
    @Test
    void signsReweightTheParametersAtTheDatesNamed() {
        Random random = new Random(3);
        Dataset data = dataset(Matrix.of(30, 2, (t, i) -> random.nextGaussian()));
        Analysis analysis = TVP.with("model.training", 12)
                .with("model.pilot_sweeps", 20)
                .identification(step("""
{"method": "signs", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0", "response(y2, a, 0) > 0"]}"""))
                .inference(posterior(600).with("burn_in", 50).with("thinning", 1));
        Function<Subject, double[]> correlations = draw -> draw.model()
                .orElseThrow()
                .facet(LocalModels.class)
                .orElseThrow()
                .localModels()
                .skip(3)
                .limit(3)
                .map(LinearModel::covariance)
                .mapToDouble(sigma -> sigma.get(0, 1) / Math.sqrt(sigma.get(0, 0) * sigma.get(1, 1)))
                .toArray();
        Bayes.Drawn plain = Bayes.drawn(analysis, data);
        double[] unweighted = plain.each(draw -> correlations.apply(draw)[0]);
        double[] weights = plain.each(draw -> Arrays.stream(correlations.apply(draw))
                .map(rho -> Math.acos(-rho))
                .reduce(1, (a, b) -> a * b));
        double shift = Subspaces.dot(weights, unweighted) / Lanes.sum(weights) - Bayes.mean(unweighted);
        Bayes.Drawn weighed = Bayes.drawn(analysis.with("model.reweight_at", List.of("1954Q1..1954Q3")), data);
        assertEquals(
                shift,
                Bayes.mean(weighed.each(draw -> correlations.apply(draw)[0])) - Bayes.mean(unweighted),
                0.25 * shift);
    }

    /**
     * By rejection: a draw's parameters at a date are kept with the share acos(−ρ)/π of the angles. The correlation of a
     * draw's own errors at that date is read from its two impact responses.
     */
    @Test
    void signsReweightEachDateByItsOwnRestrictions() {
        Random random = new Random(3);
        Dataset data = dataset(Matrix.of(30, 2, (t, i) -> random.nextGaussian()));
        Analysis plain = TVP.with("model.training", 12)
                .with("model.pilot_sweeps", 20)
                .with("model.link_drift", 2)
                .inference(posterior(1500).with("burn_in", 50).with("thinning", 1));
        Analysis signed = plain.identification(step("""
{"method": "signs", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0", "response(y2, a, 0) > 0"]}"""));
        Step responses = step("""
{"method": "responses", "horizon": 0, "frozen": true, "paths": 16, "histories": ["1953Q3", "1957Q1"]}""");
        Bayes.Drawn unsigned = Bayes.drawn(signed, data);
        Bayes.Drawn weighed = Bayes.drawn(signed, data, responses);
        for (int origin : new int[] {13, 27}) {
            double[] before = unsigned.each(draw -> correlationAfter(draw, origin));
            double[] shares = Arrays.stream(before).map(rho -> Math.acos(-rho)).toArray();
            double shift = Subspaces.dot(shares, before) / Lanes.sum(shares) - Bayes.mean(before);
            assertTrue(shift > 0.05, "the test needs uneven weights, but they move ρ by " + shift);
            assertEquals(
                    shift,
                    Bayes.mean(weighed.each(draw -> correlationAfter(draw, origin))) - Bayes.mean(before),
                    0.15 * shift);
        }
        Analysis averaged =
                signed.with("inference.draws", 20).outputs(responses.with("histories", List.of("1953Q3..1954Q1")));
        assertTrue(Product.warnings(Product.run(averaged, data)).contains("averaged-dates"));
        assertFalse(Product.warnings(Product.run(averaged.with("model.reweight_at", List.of("1953Q3..1954Q1")), data))
                .contains("averaged-dates"));
    }

    private static double correlationAfter(Subject draw, int origin) {
        NonlinearModel model = (NonlinearModel) draw.model().orElseThrow();
        double[][][] paths = new double[1][2][3];
        model.simulator(model.sample(), true)
                .run(
                        new Simulator.Start(origin, Simulator.OWN_REGIME, 0),
                        new double[][][] {{{0, 1, 0}, {0, 0, 1}}},
                        paths);
        Matrix impact = Matrix.of(2, 2, (i, j) -> paths[0][i][j + 1] - paths[0][i][0]);
        return Subspaces.dot(impact.row(0), impact.row(1))
                / Subspaces.length(impact.row(0))
                / Subspaces.length(impact.row(1));
    }

    /** One shock's impact b has b'Σ⁻¹b = 1 for the covariance of its own date, however far that is from the first date's. */
    @Test
    void underSignsTheEstimateOfEachDateFitsThatDatesCovariance() {
        Random random = new Random(3);
        Dataset data = dataset(Matrix.of(80, 2, (t, i) -> random.nextGaussian() * (t < 40 ? 5 : 1)));
        List<NonlinearModel> estimates = new ArrayList<>();
        new Probe(Output.Needs.DATA, (subject, context) -> {
                    estimates.add(subject.nonlinearEstimate());
                    return Findings.EMPTY;
                })
                .run(
                        TVP.with("model.training", 12)
                                .with("model.pilot_sweeps", 100)
                                .with("model.volatility_drift", 0.3)
                                .identification(step("""
{"method": "signs", "shocks": ["a"], "restrictions": ["response(y1, a, 0) > 0", "response(y2, a, 0) > 0"]}""")),
                        data);
        NonlinearModel model = estimates.get(0);
        double[][][] paths = new double[1][2][2];
        model.simulator(model.sample(), true)
                .run(new Simulator.Start(78, Simulator.OWN_REGIME, 0), new double[][][] {{{0, 1}, {0, 0}}}, paths);
        Matrix last = model.facet(LocalModels.class)
                .orElseThrow()
                .localModels()
                .reduce((a, b) -> b)
                .orElseThrow()
                .covariance();
        assertEquals(
                1,
                Subspaces.length(Cholesky.ofResiduals(last)
                        .whiten(Matrix.of(2, 1, (i, j) -> paths[0][i][1] - paths[0][i][0]))
                        .toArray()),
                1e-9);
    }

    @Test
    void refusesAShortTrainingSampleAndWarnsWithoutAPosterior() {
        Product.assertRefused(() -> Product.run(TVP.with("model.training", 4), DATA), "model.training", "at least 6");
        assertEquals(List.of("pilot-estimate"), Product.warnings(Product.run(TVP, DATA)));
    }
}
