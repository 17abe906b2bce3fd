package org.svarkit.instruments;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.InstrumentCases.DATA;
import static org.svarkit.fixtures.InstrumentCases.INSTRUMENT;
import static org.svarkit.fixtures.InstrumentCases.ROBUST;
import static org.svarkit.fixtures.InstrumentCases.UNIT;
import static org.svarkit.fixtures.InstrumentCases.VAR;
import static org.svarkit.fixtures.Product.assertRefused;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Dgp;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.SchemeContract;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.StoredResults;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;

/** Identification from outside data, against instrumental-variable identities and simulated truths. */
class InstrumentsTest {
    private static final String IMPACT = "identification/impact";

    @Nested
    class Contract extends SchemeContract {
        @Override
        protected String step() {
            return "{\"method\": \"instrument\", \"instrument\": \"z\", \"shock\": \"s\", \"raises\": \"y1\"}";
        }
    }

    @Nested
    class SeveralShocksContract extends SchemeContract {
        @Override
        protected String step() {
            return "{\"method\": \"instruments\", \"instruments\": [\"z\"], \"shocks\": [\"s\"], \"raises\": [\"y1\"]}";
        }
    }

    @Nested
    class FuturesContract extends SchemeContract {
        @Override
        protected String step() {
            return "{\"method\": \"futures-match\", \"rate\": \"y2\", \"responses\": [0.25, 0.15, 0.1]}";
        }
    }

    @Nested
    class IntradayContract extends SchemeContract {
        @Override
        protected String step() {
            return "{\"method\": \"intraday-impact\", \"returns\": \"y1\", \"rate\": \"y2\", \"reaction\": -0.5}";
        }
    }

    /** A row of a result [name, date] as a series of the data. */
    private static Series series(LabelledArray array, String row, String name) {
        return Series.of(
                name,
                DATA.dates(),
                t -> t == 0 ? Double.NaN : array.get(row, DATA.dates().get(t)));
    }

    private static double covariance(Series x, Series y, int from, int to) {
        double meanX = IntStream.range(from, to).mapToDouble(x::get).average().orElseThrow();
        return IntStream.range(from, to)
                .mapToDouble(t -> (x.get(t) - meanX) * y.get(t))
                .average()
                .orElseThrow();
    }

    @Test
    void theImpactIsTheIvSlopeOnTheOverlapWhateverTheInstrumentsScale() {
        Dataset shorter = DATA.with(Series.of(
                "z",
                DATA.dates(),
                t -> t < 50 || t >= 280 ? Double.NaN : 7 - 1e-5 * DATA.get("z").get(t)));
        Results results = Product.run(VAR.identification(INSTRUMENT).outputs(UNIT), shorter);
        Series z = shorter.get("z");
        Series u1 = series(results.array("model/residuals"), "y1", "u1");
        double squared =
                Math.pow(covariance(z, u1, 50, 280), 2) / covariance(z, z, 50, 280) / covariance(u1, u1, 50, 280);

        assertEquals(
                covariance(z, series(results.array("model/residuals"), "y2", "u2"), 50, 280)
                        / covariance(z, u1, 50, 280),
                results.array("outputs/responses/estimate").get("y2", "s", 0),
                1e-8);
        assertEquals(
                List.of(299.0, 230.0),
                List.of(
                        results.number("model/observations"),
                        results.number("identification/instrument_observations")));
        assertEquals(228 * squared / (1 - squared), results.number("identification/first_stage/f"), 1e-2);
        assertTrue(results.array(IMPACT).get("y1", "s") > 0);
    }

    @Test
    void aRecursiveShockAsInstrumentReturnsItsColumnItsSharesAndItself() {
        Analysis both = VAR.outputs(Step.of("historical-decomposition"), Step.of("variance-decomposition"));
        Results recursive = Product.run(both.identification(Step.of("recursive")), DATA);
        Results proxy = Product.run(
                both.identification(INSTRUMENT.with("raises", "y2").with("shock", "y2")),
                DATA.with(series(recursive.array("outputs/historical-decomposition/shocks"), "y2", "z")));

        for (String path :
                List.of(IMPACT, "outputs/historical-decomposition/shocks", "outputs/variance-decomposition/estimate")) {
            assertArrayEquals(
                    Values.of(recursive.array(path)).pick("shock", "y2").toArray(),
                    proxy.array(path).toArray(),
                    1e-9);
        }
    }

    @Test
    void severalInstrumentsRecoverTheirShocksAndJFindsABadOne() {
        Matrix impact =
                Matrix.ofRows(new double[] {1, 0, 0.5}, new double[] {0.4, 0.8, -0.3}, new double[] {-0.5, 0.3, 1});
        Random random = new Random(1);
        Matrix w = Matrix.of(20_000, 6, (t, j) -> random.nextGaussian());
        Matrix y = Algebra.times(w.block(0, 0, w.rows(), 3), impact.transpose());
        Dataset data = Dataset.of(
                Period.row(1),
                List.of("y1", "y2", "y3", "a", "b", "c"),
                Matrix.of(
                        w.rows(),
                        6,
                        (t, j) -> j < 3 ? y.get(t, j) : w.get(t, 0) + (j == 5 ? 0.7 * w.get(t, 1) : 0) + w.get(t, j)));
        Analysis analysis = VAR.with("model.variables", List.of("y1", "y2", "y3"));
        Results valid = Product.run(analysis.identification(INSTRUMENT.with("instrument", List.of("a", "b"))), data);
        Results invalid = Product.run(analysis.identification(INSTRUMENT.with("instrument", List.of("a", "c"))), data);
        Step two = Step.of("instruments")
                .with("instruments", List.of("c", "a"))
                .with("shocks", List.of("s", "t"))
                .with("raises", List.of("y1", "y2"));

        assertArrayEquals(impact.column(0), valid.array(IMPACT).toArray(), 0.03);
        assertEquals(2, valid.array("identification/overidentification").get("J", "df"));
        assertTrue(valid.array("identification/overidentification").get("J", "p_value") > 0.01
                && invalid.array("identification/overidentification").get("J", "p_value") < 1e-6);
        assertArrayEquals(
                impact.block(0, 0, 3, 2).toArray(),
                Product.run(analysis.identification(two), data).array(IMPACT).toArray(),
                0.05);
        assertArrayEquals(
                Product.run(VAR.identification(INSTRUMENT), DATA).array(IMPACT).toArray(),
                Product.run(
                                VAR.identification(two.with("instruments", List.of("z"))
                                        .with("shocks", List.of("s"))
                                        .with("raises", List.of("y1"))),
                                DATA)
                        .array(IMPACT)
                        .toArray(),
                1e-12);
    }

    /** statsmodels 0.13: OLS of the VAR's residual on the instrument, plain and with uncorrected HAC errors. */
    @Test
    void theFirstStageIsThatOfStatsmodels() {
        Findings stage = Runs.run(Runs.with(Runs.macro(), "z", "dlog(m1)"), Runs.model("var", """
                "variables": ["unemp", "tbilrate"], "lags": 2""") + """
                , "identification": {"method": "instrument", "instrument": "z", "shock": "s", "raises": "tbilrate", "hac_lags": 2}, "outputs": []""")
                .findings()
                .group("identification/first_stage");
        assertEquals(7.389891391742, stage.number("f"), 1e-8);
        assertEquals(8.187826084816, stage.number("robust_f"), 1e-8);
        assertEquals(0.035805490966, stage.number("r_squared"), 1e-10);
    }

    @Test
    void robustSetsTendToDeltaBandsForAStrongInstrument() {
        Results results = Product.run(
                VAR.identification(INSTRUMENT)
                        .inference(Step.of("delta").with("errors", "robust").with("levels", List.of(0.9)))
                        .outputs(UNIT, ROBUST),
                new Dgp("", 0.5, false, 0.9).sample(1, 1000));
        Band delta = results.array("outputs/responses/estimate").bands().get(0);
        Band robust = results.array("outputs/anderson-rubin/estimate").bands().get(0);

        IntStream.range(1, 8)
                .forEach(cell -> assertEquals(
                        delta.lower(cell), robust.lower(cell), 0.04 * (delta.upper(cell) - delta.lower(cell))));
        assertEquals(List.of(1.0, 1.0), List.of(robust.lower(0), robust.upper(0)));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 3, 4})
    void aWeakInstrumentIsWarnedOfAndItsSetsAreUnboundedIfItIsInsignificant(int seed) {
        Results results = Product.run(
                VAR.identification(INSTRUMENT).inference(Step.of("auto").with("draws", 100)),
                new Dgp("", 0.5, false, 0).sample(seed, 300));
        Path folder = Places.scratch();
        Product.runner().export(results, folder);

        assertTrue(Product.warnings(results).contains("weak-instrument"));
        boolean insignificant = results.number("identification/first_stage/robust_f") < 2.7055;
        assertTrue(results.findings().words("inference/chosen").startsWith("block-bootstrap"));
        Band set = results.array("identification/robust_responses").bands().get(1);
        IntStream.range(1, set.size())
                .forEach(cell -> assertEquals(
                        insignificant, Double.isInfinite(set.upper(cell)) || set.lower(cell) > set.upper(cell)));
        assertEquals(
                insignificant,
                StoredResults.in(folder)
                        .at("identification/robust_responses/bands/1/upper")
                        .toString()
                        .contains("Infinity"));
    }

    @Test
    void invalidInferenceAndUselessInstrumentsAreRefused() {
        Stream.of(
                        Step.of("wild-bootstrap"),
                        Step.of("delta"),
                        Step.of("residual-bootstrap").with("errors", "gaussian"))
                .forEach(step -> assertRefused(
                        () -> Product.run(VAR.identification(INSTRUMENT).inference(step), DATA), "do not preserve"));
        assertRefused(
                () -> Product.run(VAR.identification(INSTRUMENT).with("data.series.z", "0 * z"), DATA), "do not vary");
        assertRefused(
                () -> Product.run(VAR.identification(INSTRUMENT).with("data.series.z", "lag(z, 298)"), DATA),
                "share only 2 dates");
        Results rare = Product.run(
                VAR.identification(INSTRUMENT)
                        .with("data.series.z", "impulse(1820Q1) - impulse(1850Q1)")
                        .inference(Step.of("block-bootstrap").with("draws", 200)),
                DATA);
        assertTrue(rare.number("inference/failed") > 0);
    }

    /** y_t = w_t + 2w_(t-1) is not invertible, so its shock cannot be had from the residuals. */
    @Test
    void anInternalInstrumentRecoversAShockThatIsNotInvertible() {
        double[] w = new Random(1).doubles(40_002, -1, 1).toArray();
        Dataset data = Dataset.of(
                Period.row(1),
                List.of("z", "y1"),
                Matrix.of(20_000, 2, (t, j) -> j == 0 ? w[t + 1] + 0.5 * w[20_001 + t] : w[t + 1] + 2 * w[t]));
        Analysis analysis = VAR.with("model.lags", 6).outputs(UNIT);
        Results internal = Product.run(
                analysis.with("model.variables", List.of("z", "y1"))
                        .identification(Step.of("recursive").with("shocks", List.of("s", "rest"))),
                data);

        assertArrayEquals(
                new double[] {1, 2, 0, 0},
                Values.of(internal.array("outputs/responses/estimate"))
                        .pick("variable", "y1")
                        .pick("shock", "s")
                        .toArray(),
                0.06);
        assertEquals(
                0.5,
                Product.run(analysis.with("model.variables", List.of("y1")).identification(INSTRUMENT), data)
                        .array("outputs/responses/estimate")
                        .get("y1", "s", 1),
                0.03);
    }

    /** The second shock moves y3 by nothing after one period, 0.5·0.4 − 0.2·1, and each instrument mixes the first two shocks. */
    @Test
    void zerosAtAnyHorizonTellSeveralShocksApart() {
        Matrix slopes = Matrix.ofRows(new double[] {0.5, 0, 0}, new double[] {0, 0.5, 0}, new double[] {0, -0.2, 0.5});
        Matrix impact =
                Matrix.ofRows(new double[] {1, -0.5, 0.3}, new double[] {0.6, 1, 0.2}, new double[] {-0.7, 0.4, 1});
        Random random = new Random(1);
        Matrix shocks = Matrix.of(20_000, 3, (t, j) -> random.nextGaussian());
        Matrix values = Paths.after(slopes, Matrix.zeros(1, 3), Algebra.times(shocks, impact.transpose()));
        Dataset series = Dataset.of(Period.month(1000, 1), Simulated.names("y", 3), values);
        Dataset data = series.with(Series.of("m1", series.dates(), t -> shocks.get(t, 0) + shocks.get(t, 1)))
                .with(Series.of("m2", series.dates(), t -> shocks.get(t, 0) - 2 * shocks.get(t, 1)));
        Function<List<String>, Results> run = zeros -> Product.run(
                VAR.with("model.variables", Simulated.names("y", 3))
                        .identification(Step.of("instruments")
                                .with("instruments", List.of("m1", "m2"))
                                .with("shocks", List.of("a", "b"))
                                .with("raises", List.of("y1", "y2"))
                                .with("restrictions", zeros)),
                data);
        assertArrayEquals(
                impact.block(0, 0, 3, 2).toArray(),
                run.apply(List.of("response(y3, b, 1) = 0")).array(IMPACT).toArray(),
                0.05);
        assertArrayEquals(
                run.apply(List.of()).array(IMPACT).toArray(),
                run.apply(List.of("response(y1, b, 0) = 0")).array(IMPACT).toArray(),
                1e-10);
        Product.assertRefused(() -> run.apply(List.of("response(y3, b, 0..1) = 0")), "exactly 1");
    }

    @Test
    void theIntradayReactionGivesTheOtherByIvAndZeroGivesCholesky() {
        Dataset data = Simulated.random(1, 3, 200);
        Analysis analysis = VAR.with("model.variables", List.of("y1", "y2", "y3"));
        Step intraday = Step.of("intraday-impact").with("returns", "y2").with("rate", "y3");
        assertArrayEquals(
                Product.run(analysis.identification(Step.of("recursive")), data)
                        .array(IMPACT)
                        .toArray(),
                Product.run(analysis.identification(intraday.with("reaction", 0)), data)
                        .array(IMPACT)
                        .toArray(),
                1e-12);

        Results results = Product.run(
                analysis.with("data.series.x2", "1 - 2 * x1")
                        .identification(intraday.with("reaction", Map.of("rate", "x1", "returns", "x2"))),
                data);
        Matrix b0 = Algebra.inverse(Matrix.rowMajor(3, 3, results.array(IMPACT).toArray()))
                .orElseThrow();
        assertArrayEquals(
                new double[] {-2, -b0.get(2, 1) / b0.get(2, 2)},
                results.array("identification/reactions").toArray(),
                1e-10);
        assertEquals(-2, -b0.get(1, 2) / b0.get(1, 1), 1e-10);
    }

    @Test
    void aSurpriseOnDayTwentyOfThirtyIsScaledByThree() {
        Dataset data = Dataset.of(
                Period.of("2001-06-19"), List.of("price"), Matrix.rowMajor(3, 1, new double[] {96, 95.9, 95.9}));
        assertArrayEquals(
                new double[] {Double.NaN, 0.3, 0},
                Product.runner()
                        .data(RunRequest.of(Analysis.EMPTY.with("data.series.s", "futures_surprise(diff(price))"))
                                .withData(data))
                        .get("s")
                        .toArray(),
                1e-12);
        Dataset monthly =
                Dataset.of(Period.of("2001-06"), List.of("change", "day"), Matrix.ofRows(new double[] {-0.1, 20}));
        assertEquals(
                0.3,
                Product.runner()
                        .data(RunRequest.of(Analysis.EMPTY.with("data.series.s", "futures_surprise(change, day)"))
                                .withData(monthly))
                        .get("s")
                        .get(0),
                1e-12);
    }

    @Test
    void matchingFuturesIsExactOnPopulationValues() {
        Step model = Step.of("given-var")
                .with("variables", List.of("y1", "y2"))
                .with("lag_coefficients", List.of(Matrix.ofRows(new double[] {0.5, 0}, new double[] {0.5, 0.5})));
        Results results = Product.run(
                VAR.model(model)
                        .identification(Step.of("futures-match")
                                .with("rate", "y2")
                                .with("responses", List.of(0.25, 0.5 * -0.1 + 0.5 * 0.25))),
                DATA);
        assertArrayEquals(
                new double[] {-0.1, 0.25},
                results.array("identification/matched_impact").toArray(),
                1e-12);
    }

    /** The rate y2 tells of y1's impact through its coefficient on y1's lag, so the rank test is that coefficient's t², about 200 or 0. */
    @Test
    void matchingFuturesWarnsOnlyWhereTheRankIsInDoubt() {
        for (double slope : new double[] {0.5, 0}) {
            Results results = Product.run(
                    VAR.with("model.variables", List.of("y1", "y2"))
                            .identification(
                                    Step.of("futures-match").with("rate", "y2").with("responses", List.of(0.25, 0.1))),
                    Simulated.var(
                            1,
                            600,
                            Matrix.ofRows(new double[] {0.5, 0}, new double[] {slope, 0.5}),
                            Matrix.identity(2)));
            assertEquals(slope == 0 ? List.of("futures-rank") : List.of(), Product.warnings(results));
        }
    }

    /** The rate y3 reacts only to y1 + y2, which follows an AR(1), so the equations have rank 2 of 3. */
    @Test
    void withDeficientEquationsTheRankTestHasItsSizeAndTheSetCovers() {
        Matrix slopes = Matrix.ofRows(new double[] {0.5, 0, 0}, new double[] {0, 0.5, 0}, new double[] {0.3, 0.3, 0.6});
        Step set = Step.of("futures-set")
                .with("rate", "y3")
                .with("responses", List.of(0.25, 0.12, 0.057))
                .with("box", Map.of("y1", List.of(-0.3, 0.1), "y2", List.of(-0.3, 0.1)))
                .with("candidates", 400)
                .with("draws", 50)
                .with("horizon", 2);
        List<Results> runs = IntStream.range(0, 100)
                .parallel()
                .mapToObj(seed -> Product.run(
                        VAR.with("model.variables", List.of("y1", "y2", "y3")).outputs(set),
                        Simulated.var(seed, 400, slopes, Matrix.identity(3))))
                .toList();
        ToDoubleFunction<String> rejections = test -> runs.stream()
                .filter(run -> run.array("outputs/futures-set/rank_tests").get(test, "p_value") < 0.1)
                .count();

        assertEquals(100, rejections.applyAsDouble("rank 1"));
        assertEquals(10, rejections.applyAsDouble("rank 2"), 9);
        // The block that is tested is 2 by 2, so rank 2 leaves a χ²(1), whose p-value is uniform.
        List<LabelledArray> tables = runs.stream()
                .map(run -> run.array("outputs/futures-set/rank_tests"))
                .toList();
        assertEquals(4, tables.get(0).get("rank 1", "df"));
        assertEquals(1, tables.get(0).get("rank 2", "df"));
        assertEquals(
                0.5,
                tables.stream()
                        .mapToDouble(table -> table.get("rank 2", "p_value"))
                        .average()
                        .orElseThrow(),
                3 * Math.sqrt(1.0 / 12 / 100));
        // The box alone would allow the rate from −0.03 to 0.21 one period on; the futures must narrow that.
        assertTrue(runs.stream()
                .flatMap(run -> run.findings().find("outputs/futures-set/estimate").stream())
                .allMatch(array -> ((LabelledArray) array).bands().get(0).lower(7) > 0));
        // The impact (−0.08, −0.02, 0.25) gives those responses of the rate, and −0.04 for y1 one period on.
        assertTrue(runs.stream()
                        .flatMap(run -> run.findings().find("outputs/futures-set/estimate").stream())
                        .map(array -> ((LabelledArray) array).bands().get(0))
                        .filter(band -> band.lower(1) <= -0.04 && -0.04 <= band.upper(1))
                        .count()
                >= 90);
    }
}
