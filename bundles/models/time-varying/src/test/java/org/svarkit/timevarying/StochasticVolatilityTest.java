package org.svarkit.timevarying;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Bayes.IMPACT;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.dataset;
import static org.svarkit.fixtures.Bayes.drawn;
import static org.svarkit.fixtures.Bayes.mean;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.regressors;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.targets;
import static org.svarkit.fixtures.Bayes.var;
import static org.svarkit.fixtures.Bayes.withPosterior;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.common.publication.Answers;
import org.svarkit.fixtures.Bayes.Drawn;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Stochastic volatility with constant coefficients, in the errors and in the mean. */
class StochasticVolatilityTest {
    private static final String PRIOR =
            """
                "lags": 1, "pilot_sweeps": 1, "variance": 0.09, "own_lag_mean": 0.3, "link_variance": 0.5, "offset": 1e-9,""" + " \"volatility_drift\": 0.2, \"volatility_weight\": 10, \"initial_volatility_variance\": 0.1";

    /** Where things are in the state of a VAR(1) with a constant, in which the first {@code effects} volatilities enter the mean. */
    private record Layout(int size, int effects, int dates) {
        int link(int row, int column) {
            return size * (size + 1 + effects + row) + column;
        }

        int logVariance(int variable, int date) {
            return link(size, 0) + variable * (dates + 1) + date;
        }

        double sd(double[] state, int variable, int date) {
            return Math.exp(state[logVariance(variable, date)] / 2);
        }

        double expected(double[] state, int equation, int date, double[] before) {
            int first = equation * (size + 1);
            return state[first]
                    + IntStream.range(0, size)
                            .mapToDouble(j -> state[first + 1 + j] * before[j])
                            .sum()
                    + IntStream.range(0, effects)
                            .mapToDouble(k -> state[size * (size + 1) + equation * effects + k] * sd(state, k, date))
                            .sum();
        }

        /** diag(σ)⁻¹A. */
        Matrix whitening(double[] state, int date) {
            return Matrix.of(size, size, (i, j) -> (i == j ? 1 : state[link(i, j)]) / sd(state, i, date));
        }

        Dataset simulate(double[] state, double[] first, Random random) {
            double[][] values = new double[dates + 1][];
            values[0] = first;
            IntStream.range(0, dates).forEach(t -> {
                Matrix errors = Algebra.solve(whitening(state, t), Matrix.of(size, 1, (i, j) -> random.nextGaussian()))
                        .orElseThrow();
                values[t + 1] = IntStream.range(0, size)
                        .mapToDouble(i -> expected(state, i, t, values[t]) + errors.get(i, 0))
                        .toArray();
            });
            return dataset(Matrix.ofRows(values));
        }

        Geweke geweke(Class<?> kind, Step model) {
            int last = size - 1;
            return new Geweke(
                            kind,
                            model.with("variables", Simulated.names("y", size))
                                    .with("scales", Collections.nCopies(size, 1)))
                    .simulating((drawn, state, random) ->
                            simulate(state, drawn.sample().values().row(0), random))
                    .expect("own slope", 0.3, (drawn, state) -> state[1])
                    .expect("squared slope", 0.09, (drawn, state) -> state[2] * state[2])
                    .expect("squared link", 0.5, (drawn, state) -> Math.pow(state[link(last, 0)], 2))
                    .expect("last log variance", 0, (drawn, state) -> state[logVariance(0, dates - 1)])
                    .expect(
                            "first log variance's variance",
                            0.4,
                            (drawn, state) -> Math.pow(state[logVariance(last, 0)], 2))
                    .expect("step precision", 1 / 0.16, (drawn, state) -> 1 / state[logVariance(0, dates)])
                    .expect(
                            "step",
                            1,
                            (drawn, state) -> Math.pow(state[logVariance(0, 3)] - state[logVariance(0, 2)], 2)
                                    / state[logVariance(0, dates)])
                    .expect(
                            "squared shocks",
                            size,
                            (drawn, state) -> IntStream.range(0, dates)
                                    .mapToDouble(t -> {
                                        Matrix values = drawn.sample().values();
                                        return Math.pow(
                                                Subspaces.length(Algebra.times(
                                                                whitening(state, t),
                                                                Matrix.of(
                                                                        size,
                                                                        1,
                                                                        (i, j) -> values.get(t + 1, i)
                                                                                - expected(state, i, t, values.row(t))))
                                                        .toArray()),
                                                2);
                                    })
                                    .average()
                                    .orElseThrow());
        }
    }

    @Test
    void theSamplerPassesGewekesTest() {
        new Layout(3, 0, 6)
                .geweke(Estimator.class, step("{\"method\": \"sv-bvar\", " + PRIOR + "}"))
                .assertPasses(Simulated.random(1, 3, 7), 12_000);
    }

    /** √κ and √ψ are half-Cauchy, so the mean of a logistic function of their logs is ½. The state ends with two log κ and four log ψ. */
    @Test
    void theHorseshoePassesGewekesTestUnderMovingVolatility() {
        Layout layout = new Layout(2, 0, 4);
        int start = layout.logVariance(2, 0);
        Geweke test = new Geweke(
                        Estimator.class,
                        step("{\"method\": \"sv-bvar\", \"variables\": [\"y1\", \"y2\"], \"scales\": [1, 1], \"horseshoe\": true, "
                                        + PRIOR + "}")
                                .with("variance", 0.01))
                .simulating((drawn, state, random) -> {
                    // Data from a huge slope would hold it for thousands of sweeps, so the lags now and then start
                    // afresh from their prior.
                    if (random.nextInt(20) == 0) {
                        IntStream.range(start, start + 6)
                                .forEach(cell ->
                                        state[cell] = Math.log(Math.pow(Math.tan(Math.PI * random.nextDouble()), 2)));
                        for (int k = 0; k < 4; k++) {
                            int group = k % 3 == 0 ? 0 : 1;
                            state[1 + k + k / 2] = 0.3 * (1 - group)
                                    + 0.1
                                            * Math.exp((state[start + group] + state[start + 2 + k]) / 2)
                                            * random.nextGaussian();
                        }
                    }
                    return layout.simulate(state, new double[] {1, -1}, random);
                })
                .expect(
                        "own slope in its prior's units",
                        1,
                        (drawn, state) ->
                                Math.pow(state[1] - 0.3, 2) / (0.01 * Math.exp(state[start] + state[start + 2])))
                .expect(
                        "other slope in its prior's units",
                        1,
                        (drawn, state) -> state[2] * state[2] / (0.01 * Math.exp(state[start + 1] + state[start + 3])))
                .expect("step precision", 1 / 0.16, (drawn, state) -> 1 / state[layout.logVariance(0, 4)]);
        IntStream.of(0, 1, 2, 3)
                .forEach(k -> test.expect("scale " + k, 0.5, (drawn, state) -> 1 / (1 + Math.exp(state[start + k]))));
        test.assertPasses(Simulated.random(1, 2, 5), 6000);
    }

    @Test
    void theParticleSamplerPassesGewekesTest() {
        new Layout(2, 1, 6)
                .geweke(
                        NonlinearEstimator.class,
                        step("{\"method\": \"sv-in-mean\", \"in_mean\": [\"y1\"], \"effect_sd\": 0.7, " + PRIOR + "}"))
                .expect("own effect", 0.49, (drawn, state) -> state[6] * state[6])
                .expect("other effect", 0.49, (drawn, state) -> state[7] * state[7])
                .expect("effect times volatility", 0, (drawn, state) -> state[7] * state[14])
                .assertPasses(Simulated.random(1, 2, 7), 15_000);
    }

    /** A state with these coefficients, strong links, and log variances that swing between −1.5 and 1.5. */
    private static double[] truth(Layout layout, double... coefficients) {
        double[] state = Arrays.copyOf(coefficients, layout.logVariance(layout.size(), 0));
        for (int i = 0; i < layout.size(); i++) {
            Arrays.fill(state, layout.link(i, 0), layout.link(i, i), -0.9);
            for (int t = 0; t < layout.dates(); t++) {
                state[layout.logVariance(i, t)] = 1.5 * Math.sin(0.04 * t * (i + 1) + 2 * i);
            }
        }
        return state;
    }

    @Test
    void itsCoefficientsAreThoseOfTheWholeSystem() {
        Layout layout = new Layout(3, 0, 60);
        Dataset data =
                layout.simulate(truth(layout, 0, 0.5, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0.5), new double[3], new Random(1));
        List<double[]> states = withPosterior(
                var(3, 1)
                        .model(step(
                                "{\"method\": \"sv-bvar\", \"variables\": [\"y1\", \"y2\", \"y3\"], " + PRIOR + "}")),
                data,
                posterior -> {
                    Posterior.Gibbs gibbs =
                            (Posterior.Gibbs) posterior.simulation().orElseThrow();
                    Random random = new Random(2);
                    double[] state = gibbs.start(random);
                    BiConsumer<double[], RandomGenerator> sweeper = gibbs.sweeper();
                    return Stream.generate(() -> {
                                IntStream.range(0, 10).forEach(sweep -> sweeper.accept(state, random));
                                return state.clone();
                            })
                            .skip(20)
                            .limit(1000)
                            .toList();
                });
        // Given a state's links and volatilities, the system's GLS posterior must turn its coefficients into standard
        // normals.
        Matrix x = regressors(data, 3, 1);
        Matrix y = targets(data, 3, 1);
        Matrix standard = Stacks.rows(
                states.stream()
                        .map(state -> {
                            List<Matrix> white = IntStream.range(0, 60)
                                    .mapToObj(t -> layout.whitening(state, t))
                                    .toList();
                            LeastSquares system = LeastSquares.of(
                                    Matrix.of(
                                            192,
                                            12,
                                            (row, cell) -> row < 180
                                                    ? white.get(row / 3).get(row % 3, cell / 4)
                                                            * x.get(row / 3, cell % 4)
                                                    : row - 180 == cell ? 1 / 0.3 : 0),
                                    Matrix.of(
                                            192,
                                            1,
                                            (row, j) -> row < 180
                                                    ? Subspaces.dot(
                                                            white.get(row / 3).row(row % 3), y.row(row / 3))
                                                    : (row - 180) % 5 == 1 ? 1 : 0));
                            return Algebra.times(
                                            system.factor().block(0, 0, 12, 12),
                                            Algebra.minus(
                                                    Stacks.column(Arrays.copyOf(state, 12)), system.coefficients()))
                                    .toArray();
                        })
                        .toList(),
                12);
        assertArrayEquals(new double[12], Algebra.columnMeans(standard), 0.16);
        assertArrayEquals(
                Matrix.identity(12).toArray(),
                Algebra.scaled(0.001, Algebra.crossProduct(standard, standard)).toArray(),
                0.2);
    }

    @Test
    void twentyVariablesRecoverTheirVolatilitiesAndServeAnyScheme() {
        Random random = new Random(3);
        Dataset data = dataset(Matrix.of(202, 20, (t, i) -> random.nextGaussian() * (t > 100 && i % 2 == 0 ? 4 : 1)));
        Results results = Product.run(
                var(20, 2)
                        .with("model.method", "sv-bvar")
                        .with("model.own_lag_mean", 0)
                        .with("model.link_variance", 0.01)
                        .with("model.pilot_sweeps", 2)
                        .with("model.date", "1960Q1")
                        .identification(Step.of("recursive"))
                        .inference(posterior(100)
                                .with("chains", 2)
                                .with("burn_in", 50)
                                .with("thinning", 1))
                        .outputs(),
                data);
        LabelledArray sd = results.array("model/posterior/residual_sd");
        for (int parity = 0; parity < 2; parity++) {
            List<String> names = IntStream.iterate(1 + parity, i -> i <= 20, i -> i + 2)
                    .mapToObj(i -> "y" + i)
                    .toList();
            assertRelative(
                    1,
                    names.stream()
                            .mapToDouble(name -> sd.get(name, "1960Q1"))
                            .average()
                            .orElseThrow(),
                    0.15);
            assertRelative(
                    parity == 0 ? 4 : 1,
                    names.stream()
                            .mapToDouble(name -> sd.get(name, "1990Q1"))
                            .average()
                            .orElseThrow(),
                    0.15);
        }
        assertEquals(sd.get("y1", "1960Q1"), results.array(IMPACT).get("y1", "y1"), 1e-9);
        assertEquals(
                List.of("The volatilities move, and the shocks have those of 1960Q1."),
                new Answers(results, 1).verdicts());
    }

    @Test
    void forecastsCarryTheDriftOfVolatility() {
        Analysis analysis = var(1, 1)
                .model(step("{\"method\": \"sv-bvar\", \"variables\": [\"y1\"], " + PRIOR + "}")
                        .with("variance", 1e-12)
                        .with("own_lag_mean", 0)
                        .with("volatility_weight", 1e8));
        Drawn drawn = drawn(
                analysis.inference(posterior(8000)
                        .with("thinning", 1)
                        .with("burn_in", 100)
                        .with("interval", "standard-deviation")
                        .with("levels", List.of(0.6827))),
                Simulated.random(4, 1, 30),
                Step.of("forecast").with("horizon", 6));
        Band band = drawn.results().array("outputs/forecast/estimate").bands().get(0);
        // Steps of variance 0.16 in log σ² raise its mean by exp(0.08) each.
        assertRelative(
                mean(drawn.each(draw -> draw.linear().covariance().get(0, 0))) * Math.exp(6 * 0.08),
                Math.pow((band.upper(5) - band.lower(5)) / 2, 2),
                0.12);
    }

    @Test
    void recoversTheEffectOfVolatilityAndWithoutOneIsThePlainModel() {
        Layout layout = new Layout(2, 1, 300);
        Dataset data = layout.simulate(truth(layout, 0, 0.3, 0, 0, 0, 0.3, 0, -2), new double[2], new Random(5));
        Analysis analysis = var(2, 1)
                .with("model.method", "sv-in-mean")
                .with("model.in_mean", List.of("y1"))
                .with("model.own_lag_mean", 0.3)
                .with("model.effect_sd", 2)
                .with("model.pilot_sweeps", 2)
                .inference(posterior(600).with("chains", 2).with("burn_in", 400).with("thinning", 2));
        LabelledArray effects = Product.run(analysis, data).array("model/posterior/volatility_effects");
        assertArrayEquals(new double[] {0, -2}, effects.toArray(), 0.6);

        Results without = Product.run(analysis.with("model.effect_sd", 1e-9), data);
        Results plain = Product.run(
                analysis.without("model.in_mean").without("model.effect_sd").with("model.method", "sv-bvar"), data);
        assertArrayEquals(
                plain.array("model/posterior/lag_coefficients").toArray(),
                without.array("model/posterior/lag_coefficients").toArray(),
                0.02);
        LabelledArray expected = plain.array("model/posterior/structural_sd_mean");
        assertEquals(
                0,
                IntStream.range(0, 600)
                        .mapToDouble(cell -> Math.abs(Math.log(without.array("model/posterior/structural_sd_mean")
                                        .value(cell)
                                / expected.value(cell))))
                        .average()
                        .orElseThrow(),
                0.03);
    }

    @Test
    void aVolatilityShockMovesTheMeanThroughItsStandardDeviation() {
        Layout layout = new Layout(2, 1, 20);
        double[] state = truth(layout, 0, 0, 0, 0, 0, 0.5, 0, -2);
        state[layout.logVariance(0, 20)] = 0.25;
        NonlinearModel model =
                withPosterior(var(2, 1).model(step("""
                {"method": "sv-in-mean", "variables": ["y1", "y2"], "in_mean": ["y1"], \
                """ + PRIOR + "}")), Simulated.random(6, 2, 21), posterior ->
                        (NonlinearModel) posterior.draw(state, new Random(1)));
        assertEquals(List.of("y1", "y2", "y1 volatility"), model.shocks());
        Matrix path = model.simulate(
                model.sample().withValues(Matrix.zeros(21, 2)),
                10,
                Matrix.rowMajor(2, 4, new double[] {1, 0, 2, 0, 0, 0, 0, 0}),
                new Random(1));
        double sd = layout.sd(state, 0, 9) * Math.exp(0.5 * 2 / 2);
        assertArrayEquals(new double[] {sd, -2 * sd + 0.9 * sd, 0, -2 * sd + 0.5 * (-1.1 * sd)}, path.toArray(), 1e-12);
    }
}
