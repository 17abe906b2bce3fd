package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Bayes.EVIDENCE;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.SLOPES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.coefficients;
import static org.svarkit.fixtures.Bayes.covariance;
import static org.svarkit.fixtures.Bayes.drawn;
import static org.svarkit.fixtures.Bayes.logJacobian;
import static org.svarkit.fixtures.Bayes.matrix;
import static org.svarkit.fixtures.Bayes.mean;
import static org.svarkit.fixtures.Bayes.peers;
import static org.svarkit.fixtures.Bayes.peersPrior;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.regressors;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.step;
import static org.svarkit.fixtures.Bayes.targets;
import static org.svarkit.fixtures.Bayes.var;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes.Drawn;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;

/** Conjugate priors, against R's BVAR and closed forms. */
class ConjugateTest {
    private static final Dataset DATA = Simulated.random(1, 2, 60);

    private static void expectPosterior(ReferenceCase reference, String group, Results results) {
        reference.expect(
                group + "log_marginal_likelihood",
                Values.of(results.number(EVIDENCE)),
                cell -> reference.numbers("tolerance/log_marginal_likelihood_absolute")[0]);
        reference.expect(
                group + "coefficient_mean",
                Values.of(coefficients(results)),
                cell -> reference.numbers("tolerance/coefficient_mean_absolute")[0]);
        Map.of(
                        "coefficient_sd",
                        coefficients(results, "model", "standard_errors"),
                        "sigma_mean",
                        Values.of(results.array("model/covariance")),
                        "degrees_of_freedom",
                        Values.of(results.number("model/degrees_of_freedom")))
                .forEach((key, found) -> reference.expect(
                        group + key,
                        found,
                        cell -> reference.numbers("tolerance/other_relative")[0]
                                * Math.abs(reference.numbers("expected/" + group + key)[cell])));
    }

    @Test
    void reproducesTheMinnesotaPosteriorAndItsMarginalLikelihood() {
        ReferenceCase reference = new ReferenceCase("peers/bvar-minnesota-fixed");
        Analysis analysis = peers(reference, peersPrior(reference));
        expectPosterior(reference, "", Product.run(analysis));
        reference.expect(
                "log_marginal_likelihood_on_grid",
                Values.of(Arrays.stream(reference.numbers("expected/lambda_grid"))
                        .map(lambda -> Product.run(analysis.with("model.prior.lambda", lambda))
                                .number(EVIDENCE))
                        .toArray()),
                cell -> reference.numbers("tolerance/log_marginal_likelihood_absolute")[0]);

        ReferenceCase seven = new ReferenceCase("peers/bvar-minnesota-seven");
        expectPosterior(
                seven,
                "",
                Product.run(peers(
                        seven, peersPrior(seven).with("sum_of_coefficients", 1).with("single_unit_root", 1))));
    }

    @Test
    void reproducesThePosteriorsWithDummyObservations() {
        ReferenceCase reference = new ReferenceCase("peers/bvar-minnesota-dummies");
        Step sums = peersPrior(reference).with("sum_of_coefficients", 0.5);
        Step both = sums.with("single_unit_root", 2);
        Matrix data = matrix(Product.run(peers(reference, sums)), "model/data");
        List<Double> later = IntStream.range(0, 3)
                .mapToObj(i -> mean(Arrays.copyOfRange(data.row(i), 5, 10)))
                .toList();
        Map.of(
                        "sum_of_coefficients",
                        sums,
                        "single_unit_root",
                        peersPrior(reference).with("single_unit_root", 2),
                        "both",
                        both,
                        "both_later_ybar",
                        both.with("dummy_means", later),
                        "both_own_lag_08",
                        both.with("own_lag_mean", List.of(1, 1, 0.8)))
                .forEach((variant, prior) ->
                        expectPosterior(reference, variant + "/", Product.run(peers(reference, prior))));
    }

    @Test
    void drawsHaveTheMomentsOfTheConjugatePosterior() {
        Drawn drawn = drawn(bvar(2, 1, """
                {"method": "normal-wishart", "variance": 0.1, "covariance_scale": [[2, 1], [1, 3]], "degrees_of_freedom": 3}""").inference(posterior(20_000)), DATA);
        Matrix x = regressors(DATA, 2, 1);
        Matrix y = targets(DATA, 2, 1);
        Matrix prior = Matrix.of(3, 2, (j, i) -> j == i + 1 ? 1 : 0);
        Matrix spread = Algebra.inverse(
                        Algebra.plus(Algebra.crossProduct(x, x), Algebra.scaled(10, Matrix.identity(3))))
                .orElseThrow();
        Matrix mean = Algebra.times(spread, Algebra.plus(Algebra.crossProduct(x, y), Algebra.scaled(10, prior)));
        Matrix errors = Stacks.above(
                Algebra.minus(y, Algebra.times(x, mean)), Algebra.scaled(Math.sqrt(10), Algebra.minus(mean, prior)));
        Matrix sigma = Algebra.scaled(
                1.0 / (59 + 3 - 3),
                Algebra.plus(Algebra.crossProduct(errors, errors), Matrix.rowMajor(2, 2, new double[] {2, 1, 1, 3})));

        assertArrayEquals(mean.transpose().toArray(), coefficients(drawn.results()), 1e-12);
        IntFunction<double[]> coefficient =
                cell -> drawn.each(draw -> Coefficients.of(draw.linear()).get(cell / 3, cell % 3));
        for (int a = 0; a < 6; a++) {
            double[] first = coefficient.apply(a);
            assertEquals(mean.get(a % 3, a / 3), mean(first), 0.03 * sd(first));
            for (int b = 0; b <= a; b++) {
                double[] second = coefficient.apply(b);
                assertEquals(
                        sigma.get(a / 3, b / 3) * spread.get(a % 3, b % 3),
                        covariance(first, second),
                        0.035 * sd(first) * sd(second));
            }
        }
        for (int cell = 0; cell < 4; cell++) {
            int own = cell;
            assertEquals(
                    sigma.toArray()[cell],
                    mean(drawn.each(draw -> draw.linear().covariance().toArray()[own])),
                    0.007);
        }
    }

    @Test
    void diffusePriorsAreCentredOnLeastSquaresWithTheirOwnDegreesOfFreedom() {
        Results classical = Product.run(var(2, 2).with("model.divisor", "observations"), DATA);
        Map.of("flat", 58, "jeffreys", 53).forEach((prior, degrees) -> {
            Results results = Product.run(bvar(2, 2, "{\"method\": \"" + prior + "\"}"), DATA);
            assertArrayEquals(coefficients(classical), coefficients(results), 1e-12);
            assertArrayEquals(
                    Values.of(classical.array("model/covariance"))
                            .times(58.0 / (degrees - 3))
                            .toArray(),
                    results.array("model/covariance").toArray(),
                    1e-12);
        });
        Product.assertRefused(
                () -> Product.run(bvar(2, 20, "{\"method\": \"flat\"}"), DATA),
                "model.prior",
                "at least 43 observations",
                "minnesota");
    }

    /** (constant, slopes, vech Σ, angle of the rotation) of a bivariate VAR(1), from ten structural parameters. */
    private static double[] reducedForm(double[] parameters, boolean areResponses) {
        Matrix first = Matrix.rowMajor(2, 2, Arrays.copyOf(parameters, 4));
        Matrix second = Matrix.rowMajor(2, 2, Arrays.copyOfRange(parameters, 4, 8));
        Matrix inverse = Algebra.inverse(first).orElseThrow();
        Matrix impact = areResponses ? first : inverse;
        Matrix sigma = Algebra.times(impact, impact.transpose());
        return Stream.of(
                        Algebra.times(impact, Stacks.column(parameters[8], parameters[9]))
                                .toArray(),
                        (areResponses ? Algebra.times(second, inverse) : Algebra.times(inverse, second)).toArray(),
                        new double[] {
                            sigma.get(0, 0),
                            sigma.get(1, 0),
                            sigma.get(1, 1),
                            Math.atan2(impact.get(0, 1), impact.get(0, 0))
                        })
                .flatMapToDouble(Arrays::stream)
                .toArray();
    }

    @Test
    void priorsFlatInStructuralParametersFollowFromTheNumericalJacobian() {
        for (boolean areResponses : List.of(false, true)) {
            double[][] logs = Stream.of(
                            new double[] {1, 0.2, -0.3, 0.8, 0.5, 0.1, 0, 0.3, 1, 2},
                            new double[] {2, -0.4, 0.5, 1.1, 0.2, 0, 0.4, 0.1, 0, 1})
                    .map(point -> {
                        double[] form = reducedForm(point, areResponses);
                        return new double[] {
                            Math.log(form[6] * form[8] - form[7] * form[7]),
                            -logJacobian(moved -> reducedForm(moved, areResponses), point)
                        };
                    })
                    .toArray(double[][]::new);
            double power = (logs[1][1] - logs[0][1]) / (logs[1][0] - logs[0][0]);
            Results results = Product.run(
                    bvar(2, 1, "{\"method\": \"flat\"}")
                            .with("model.prior.over", areResponses ? "responses" : "structural"),
                    DATA);
            assertEquals(59 - 3 - 2 - 1 - 2 * power, results.number("model/degrees_of_freedom"), 1e-4);
        }
    }

    @Test
    void shrinksFromLeastSquaresToThePriorMeanEvenWithMoreRegressorsThanDates() {
        assertArrayEquals(
                coefficients(Product.run(var(2, 2), DATA)),
                coefficients(Product.run(bvar(2, 2, "{\"method\": \"minnesota\", \"lambda\": 1e5}"), DATA)),
                1e-7);
        Dataset wide = Simulated.random(3, 12, 30);
        Analysis large = bvar(12, 4, "{\"method\": \"minnesota\", \"own_lag_mean\": 0.5}")
                .with("model.prior.scales", Collections.nCopies(12, 1));
        LabelledArray tight =
                Product.run(large.with("model.prior.lambda", 1e-7), wide).array(SLOPES);
        assertArrayEquals(
                IntStream.range(0, tight.size())
                        .mapToDouble(cell -> cell < 144 && cell % 13 == 0 ? 0.5 : 0)
                        .toArray(),
                tight.toArray(),
                1e-9);

        Matrix dummies = Matrix.of(49, 49, (i, j) -> i != j ? 0 : i == 0 ? Math.sqrt(1e-7) : (1 + (i - 1) / 12) / 0.2);
        LeastSquares extended = LeastSquares.of(
                Stacks.above(regressors(wide, 12, 4), dummies),
                Stacks.above(targets(wide, 12, 4), Matrix.of(49, 12, (j, i) -> j == i + 1 ? 0.5 / 0.2 : 0)));
        assertArrayEquals(extended.coefficients().transpose().toArray(), coefficients(Product.run(large, wide)), 1e-10);
    }

    @Test
    void aVeryLargeModelMeetsTheDualFormAndReportsItsLargestRoot() {
        Dataset data = Simulated.random(7, 48, 60);
        Analysis analysis = bvar(48, 13, """
                {"method": "normal-wishart", "variance": 0.001, "own_lag_mean": 0}""");
        Drawn drawn = drawn(analysis.inference(posterior(60)), data);
        // With V = ηI the mean is ηX'(I + ηXX')⁻¹Y, and the draws' deviations d from it have E d'(X'X + I/η)d = mΣ_ii.
        Matrix x = regressors(data, 48, 13);
        Matrix mean = Algebra.crossProduct(
                x,
                Algebra.solve(
                                Algebra.plus(
                                        Algebra.scaled(1000, Matrix.identity(47)), Algebra.times(x, x.transpose())),
                                targets(data, 48, 13))
                        .orElseThrow());
        assertArrayEquals(mean.transpose().toArray(), coefficients(drawn.results()), 1e-11);
        assertRelative(
                625,
                mean(drawn.each(draw -> {
                    Matrix gap = Algebra.minus(
                            Stacks.column(Coefficients.of(draw.linear()).row(47)), Stacks.columns(mean, 47));
                    return (Math.pow(Subspaces.length(Algebra.times(x, gap).toArray()), 2)
                                    + 1000 * Math.pow(Subspaces.length(gap.toArray()), 2))
                            / draw.linear().covariance().get(47, 47);
                })),
                0.03);
        Results dogmatic = Product.run(
                analysis.with("model.prior.variance", 1e-16)
                        .with(
                                "model.prior.means",
                                Matrix.of(48, 625, (i, j) -> j == 1 + 12 * 48 + i ? -0.5 + 0.01 * i : 0)),
                data);
        assertArrayEquals(
                new double[] {Math.pow(0.5, 1 / 13.0)},
                dogmatic.array("model/root_moduli").toArray(),
                1e-3);
    }

    @Test
    void aTightSumOfCoefficientsPriorGivesUnitRootsAndALooseOneNothing() {
        Analysis plain = bvar(2, 2, "{\"method\": \"minnesota\"}");
        double[] tight = Product.run(plain.with("model.prior.sum_of_coefficients", 1e-7), DATA)
                .array(SLOPES)
                .toArray();
        assertArrayEquals(
                Matrix.identity(2).toArray(),
                IntStream.range(0, 4)
                        .mapToDouble(cell -> tight[cell] + tight[4 + cell])
                        .toArray(),
                1e-8);
        assertArrayEquals(
                coefficients(Product.run(plain, DATA)),
                coefficients(Product.run(plain.with("model.prior.sum_of_coefficients", 1e7), DATA)),
                1e-9);
    }

    @Test
    void comparesLagOrdersOnOneSampleAndAveragesThem() {
        Dataset data = Simulated.var(
                5, 300, Matrix.rowMajor(2, 4, new double[] {0.4, 0, 0.3, 0, 0.1, 0.4, 0, -0.3}), Matrix.identity(2));
        Step prior = step("""
                {"method": "normal-wishart", "variance": 1, "own_lag_mean": 0, "covariance_scale": [[1, 0], [0, 1]]}""");
        Analysis analysis = var(2, 0)
                .with("model.method", "bvar-average")
                .with("model.lags", List.of(1, 2, 3))
                .with("model.priors", List.of(prior));
        Results results = Product.run(analysis, data);
        assertEquals(
                List.of("lags 2", "lags 2"),
                List.of(
                        results.findings().words("model/best_model"),
                        results.findings().words("model/median_model")));

        List<Results> single = IntStream.rangeClosed(1, 3)
                .mapToObj(lags -> Product.run(
                        bvar(2, lags, "{}").with("model.prior", prior),
                        data.withSample(data.dates().get(3 - lags), data.dates().last())))
                .toList();
        // Odds that undo the Bayes factors leave the probabilities 0.2, 0.35 and 0.45.
        double[] shares = {0.2, 0.35, 0.45};
        Drawn drawn = drawn(
                analysis.inference(posterior(4000))
                        .with(
                                "model.odds",
                                IntStream.range(0, 3)
                                        .mapToObj(m -> shares[m]
                                                * Math.exp(single.get(0).number(EVIDENCE)
                                                        - single.get(m).number(EVIDENCE)))
                                        .toList()),
                data);
        assertArrayEquals(shares, matrix(drawn.results(), "model/comparison").column(2), 1e-9);
        assertEquals(
                List.of("lags 3", "lags 2"),
                List.of(
                        drawn.results().findings().words("model/best_model"),
                        drawn.results().findings().words("model/median_model")));
        assertEquals(
                0.45 * single.get(2).array(SLOPES).value(8),
                drawn.results().array(SLOPES).value(8),
                1e-9);
        assertEquals(0.45, mean(drawn.each(draw -> draw.linear().slopes().get(0, 4) == 0 ? 0 : 1)), 0.03);
    }

    @ParameterizedTest
    @ValueSource(strings = {"minnesota", "litterman", "independent", "flat"})
    void rescalingASeriesOnlyRescalesItsResults(String prior) {
        for (int seed = 0; seed < 3; seed++) {
            Dataset data = Simulated.random(seed, 3, 70);
            Dataset scaled = data.with(Series.of(
                            "y2", data.dates(), t -> 1e5 * data.get("y2").get(t)))
                    .with(Series.of(
                            "x1", data.dates(), t -> 1e-6 * data.get("x1").get(t)));
            Analysis analysis = bvar(3, 2, "{\"method\": \"" + prior + "\"}")
                    .with("model.exogenous", List.of("x1"))
                    .identification(Step.of("recursive"))
                    .inference(posterior(40).with("burn_in", 10))
                    .outputs(Step.of("responses"));
            LabelledArray plain = Product.run(analysis, data).array(RESPONSES);
            LabelledArray other = Product.run(analysis, scaled).array(RESPONSES);
            for (int cell = 0; cell < plain.size(); cell++) {
                assertEquals(
                        plain.value(cell),
                        other.value(cell) / (plain.labels(cell).get(0).equals("y2") ? 1e5 : 1),
                        1e-8);
            }
        }
    }

    @Test
    void warnsOfARandomWalkPriorOnWhiteNoiseAndRefusesBadOptions() {
        Analysis analysis = bvar(2, 1, "{\"method\": \"minnesota\"}");
        assertTrue(Product.warnings(Product.run(analysis.with("model.variables", List.of("x1", "x2")), DATA))
                .contains("random-walk-prior"));
        Product.assertRefused(
                () -> Product.run(analysis.with("model.prior.scales", List.of(1)), DATA),
                "model.prior.scales",
                "y1, y2");
        Product.assertRefused(() -> Product.run(analysis.with("model.prior.decay", "fit"), DATA), "only lambda");
        Product.assertRefused(
                () -> Product.run(
                        analysis,
                        DATA.with(Series.of(
                                "y2", DATA.dates(), t -> 2 * DATA.get("y1").get(t)))),
                "y1",
                "y2");
        Product.assertRefused(() -> Product.run(var(2, 1).inference(posterior(100)), DATA), "no posterior", "bvar");
        assertEquals(
                Product.run(var(2, 0).with("model.lags", Map.of("criterion", "aic", "max", 4)), DATA)
                        .number("model/lags"),
                Product.run(analysis.with("model.lags", Map.of("criterion", "aic", "max", 4)), DATA)
                        .number("model/lags"));
    }
}
