package org.svarkit.bayes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Bayes.EVIDENCE;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.assertRelative;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.drawn;
import static org.svarkit.fixtures.Bayes.mean;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.sd;
import static org.svarkit.fixtures.Bayes.targets;
import static org.svarkit.fixtures.Bayes.var;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes.Drawn;
import org.svarkit.fixtures.Geweke;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;

/** Predictive densities, forecast evaluation and nowcasts. */
class BayesianForecastsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 80);

    private static Results evaluation(Map<String, Object> models, String window, int horizon) {
        return Product.run(
                Analysis.EMPTY.outputs(Step.of("forecast-evaluation")
                        .with("name", "scores")
                        .with("models", new TreeMap<>(models))
                        .with("first_origin", DATA.dates().get(59))
                        .with("horizon", horizon)
                        .with("expanding", window.equals("expanding"))
                        .with("draws", 4000)),
                DATA);
    }

    @ParameterizedTest
    @ValueSource(strings = {"expanding", "rolling"})
    void scoresAreThoseOfExplicitRefits(String window) {
        Results results = evaluation(
                Map.of(
                        "a",
                        var(2, 0).get("model").orElseThrow(),
                        "b",
                        var(2, 1).get("model").orElseThrow()),
                window,
                2);
        double[][] errors = new double[2][19];
        double[][] scores = new double[2][19];
        for (int lags = 0; lags < 2; lags++) {
            for (int origin = 0; origin < 19; origin++) {
                Results refit = Product.run(
                        var(2, lags).outputs(Step.of("forecast").with("horizon", 2)),
                        DATA.withSample(
                                DATA.dates().get(window.equals("rolling") ? origin : 0),
                                DATA.dates().get(59 + origin)));
                errors[lags][origin] = DATA.get("y2").get(61 + origin)
                        - refit.array("outputs/forecast/estimate").value(3);
                double sd =
                        refit.array("outputs/forecast/forecast_standard_error").value(3);
                double z = errors[lags][origin] / sd;
                double density = Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
                double central = 1 - PValues.normal(z);
                scores[0][origin] = Math.log(density / sd);
                scores[1][origin] = sd * (Math.abs(z) * central + 2 * density - 1 / Math.sqrt(Math.PI));
                assertEquals(
                        (1 + Math.signum(z) * central) / 2,
                        results.array("outputs/scores/pit")
                                .get(
                                        "y2",
                                        lags == 0 ? "a" : "b",
                                        2,
                                        DATA.dates().get(59 + origin)),
                        1e-9);
            }
        }
        assertRelative(
                Subspaces.length(errors[1]) / Math.sqrt(19),
                results.array("outputs/scores/rmse").get("y2", "b", 2),
                1e-9);
        assertRelative(
                mean(scores[0]), results.array("outputs/scores/log_score").get("y2", "b", 2), 1e-9);
        assertRelative(mean(scores[1]), results.array("outputs/scores/crps").get("y2", "b", 2), 1e-9);
        double[] gaps = IntStream.range(0, 19)
                .mapToDouble(t -> errors[1][t] * errors[1][t] - errors[0][t] * errors[0][t])
                .toArray();
        double variance = IntStream.range(0, 19)
                        .mapToDouble(t -> (gaps[t] - mean(gaps))
                                * (gaps[t] - mean(gaps) + (t == 0 ? 0 : 2 * (gaps[t - 1] - mean(gaps)))))
                        .sum()
                / 19;
        double statistic = mean(gaps) / Math.sqrt(variance / 19) * Math.sqrt((19 + 1 - 4 + 2.0 / 19) / 19);
        assertRelative(
                PValues.student(statistic, 18),
                results.array("outputs/scores/equal_accuracy/squared_error_p_value")
                        .get("y2", "b", 2),
                1e-8);
    }

    @Test
    void theMarginalLikelihoodIsTheProductOfPredictiveDensities() {
        Analysis model = bvar(1, 2, "{\"method\": \"minnesota\", \"scales\": [1.5]}");
        double gain = Product.run(model, DATA).number(EVIDENCE)
                - Product.run(
                                model,
                                DATA.withSample(
                                        DATA.dates().first(), DATA.dates().get(59)))
                        .number(EVIDENCE);
        assertEquals(
                gain,
                20
                        * evaluation(Map.of("bvar", model.get("model").orElseThrow()), "expanding", 1)
                                .array("outputs/scores/log_score")
                                .value(0),
                0.06);
    }

    /** Monthly y1 seen only as quarterly means, and y2 without its last {@code ragged} values. */
    private static Dataset mixed(Matrix values, int ragged) {
        return Dataset.of(Period.month(1990, 1), Simulated.names("y", 2), Matrix.of(values.rows(), 2, (t, i) -> {
            boolean late = t >= values.rows() - ragged;
            return late || (i == 0 && t % 3 < 2)
                    ? Double.NaN
                    : i == 1 ? values.get(t, 1) : (values.get(t, 0) + values.get(t - 1, 0) + values.get(t - 2, 0)) / 3;
        }));
    }

    private static Analysis mixedVar(int lags, String prior) {
        return bvar(2, lags, prior)
                .with("model.method", "mixed-bvar")
                .with("model.low_frequency", Map.of("y1", "mean"));
    }

    @Test
    void everyMixedDrawAggregatesAndThePathsCoverTheTruth() {
        Matrix truth = targets(
                Simulated.var(
                        4,
                        300,
                        Matrix.rowMajor(2, 2, new double[] {0.7, 0.1, 0, 0.7}),
                        Matrix.rowMajor(2, 2, new double[] {0.5, 0.8, 0, 1})),
                2,
                0);
        Dataset data = mixed(truth, 1);
        Drawn drawn = drawn(
                mixedVar(1, """
                {"method": "minnesota", "own_lag_mean": 0.5, "lambda": 1}""")
                        .identification(Step.of("recursive"))
                        .inference(posterior(1000).with("burn_in", 200).with("thinning", 2)),
                data,
                Step.of("responses"),
                Step.of("forecast"));
        for (Subject draw : drawn.draws()) {
            Matrix values = draw.linear().sample().values();
            for (int t = 2; t < 297; t += 3) {
                assertEquals(
                        data.get("y1").get(t),
                        (values.get(t, 0) + values.get(t - 1, 0) + values.get(t - 2, 0)) / 3,
                        1e-10);
                assertEquals(truth.get(t, 1), values.get(t, 1));
            }
        }
        LabelledArray paths = drawn.results().array("model/posterior/paths");
        Band band = paths.bands().get(1);
        assertEquals(
                0.9,
                IntStream.range(3, 300)
                                .filter(t -> band.lower(t) < truth.get(t, 0) && truth.get(t, 0) < band.upper(t))
                                .count()
                        / 297.0,
                0.08);
        double[] quarters = drawn.each(
                draw -> mean(Arrays.copyOfRange(draw.linear().sample().values().column(0), 297, 300)));
        assertEquals(
                Quantiles.ofSorted(Arrays.stream(quarters).sorted().toArray(), 0.5),
                drawn.results().array("model/posterior/nowcast").value(0),
                1e-10);
    }

    @Test
    void withNothingHiddenTheMixedVarIsTheBvar() {
        Analysis plain = bvar(2, 2, "{\"method\": \"minnesota\"}")
                .identification(Step.of("recursive"))
                .inference(posterior(100))
                .outputs(Step.of("responses"));
        assertArrayEquals(
                Product.run(plain, DATA).array(RESPONSES).toArray(),
                Product.run(plain.with("model.method", "mixed-bvar"), DATA)
                        .array(RESPONSES)
                        .toArray(),
                1e-10);
    }

    @Test
    void theMixedSamplerPassesGewekesTest() {
        Matrix first = Matrix.of(12, 2, (t, i) -> t < 3 ? 0.5 : Math.sin(t + 2 * i));
        new Geweke(mixedVar(3, """
                {"method": "normal-wishart", "variance": 0.02, "own_lag_mean": 0.5, "covariance_scale": [[8, 8], [8, 16]], "degrees_of_freedom": 8}""").with("model.pilot_sweeps", 1))
                .simulating((drawn, state, random) -> {
                    Matrix values = Geweke.simulate((LinearModel) drawn, random);
                    System.arraycopy(values.transpose().toArray(), 0, state, 0, state.length);
                    return mixed(values, 1);
                })
                .expectLinear(
                        "precision",
                        2,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(0, 0))
                .expectLinear(
                        "cross precision",
                        -1,
                        model -> Cholesky.ofResiduals(model.covariance())
                                .inverse()
                                .get(0, 1))
                .expectLinear("own slope", 0.5, model -> model.slopes().get(0, 0))
                .expectLinear(
                        "hidden error",
                        1,
                        model -> Math.pow(model.residuals().get(4, 0), 2)
                                / model.covariance().get(0, 0))
                .expectLinear(
                        "last error",
                        1,
                        model -> Math.pow(model.residuals().get(8, 1), 2)
                                / model.covariance().get(1, 1))
                .assertPasses(mixed(first, 1), 8000);
    }

    @Test
    void aQuarterlyFileJoinsAMonthlyOne(@TempDir Path folder) {
        Path quarterly = Places.write(
                folder.resolve("q.csv"),
                "date,y1\n"
                        + IntStream.range(0, 20)
                                .mapToObj(t -> Period.quarter(1990, 1).plus(t) + ","
                                        + DATA.get("y1").get(t) + "\n")
                                .collect(Collectors.joining()));
        Path monthly = Places.write(
                folder.resolve("m.csv"),
                "date,y2\n"
                        + IntStream.range(0, 61)
                                .mapToObj(t -> Period.month(1990, 1).plus(t) + ","
                                        + DATA.get("y2").get(t) + "\n")
                                .collect(Collectors.joining()));
        Results results = Product.run(mixedVar(3, "{\"method\": \"minnesota\"}")
                .with("model.low_frequency.y1", "sum")
                .with("data", Map.of("file", List.of(quarterly, monthly), "frequency", "monthly", "aggregate", "keep"))
                .inference(posterior(100).with("burn_in", 10)));
        LabelledArray data = results.array("model/data");
        assertEquals(
                DATA.get("y1").get(5),
                data.get("y1", "1991-04") + data.get("y1", "1991-05") + data.get("y1", "1991-06"),
                1e-10);
        assertEquals(
                "1995-03", results.array("model/posterior/nowcast").labels(0).get(1));
    }
}
