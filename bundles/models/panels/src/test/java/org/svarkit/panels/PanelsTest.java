package org.svarkit.panels;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.svarkit.fixtures.Runs.fit;
import static org.svarkit.fixtures.Runs.model;
import static org.svarkit.fixtures.Runs.run;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Places;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Runs;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** Panel, global, spatial and sparse VARs. */
class PanelsTest {
    private static final List<String> SERIES = List.of("A.p", "A.q", "B.p", "B.q", "C.p", "C.q");
    private static final String STACKED = """
                "variables": ["A.p", "A.q", "B.p", "B.q", "C.p", "C.q"], \
                """;
    private static final String UNITS = "\"variables\": [\"p\", \"q\"], ";
    private static final Matrix WEIGHTS =
            Matrix.ofRows(new double[] {0, 0.7, 0.3}, new double[] {0.5, 0, 0.5}, new double[] {0.9, 0.1, 0});
    private static final String LINKED = UNITS + "\"weights\": " + WEIGHTS + ", ";
    private static final Dataset DATA = renamed(Simulated.random(1, 6, 160));

    private static Dataset renamed(Dataset data) {
        return Dataset.of(
                data.dates(),
                IntStream.range(0, data.names().size())
                        .mapToObj(i -> i < 6
                                ? data.series().get(i).named(SERIES.get(i))
                                : data.series().get(i))
                        .toList());
    }

    private static String ownLagsOnly() {
        return Stream.of("A", "B", "C")
                .map(unit -> "{\"equations\": [\"" + unit + ".p\", \"" + unit + ".q\"], \"series\": "
                        + SERIES.stream()
                                .filter(name -> !name.startsWith(unit))
                                .map(name -> "\"" + name + "\"")
                                .toList()
                        + "}")
                .toList()
                .toString();
    }

    @ParameterizedTest
    @ValueSource(strings = {"[]", "[\"x1\"]", "[\"x1\", \"x2\"]"})
    void panelModelsAreRestrictedStackedVars(String exogenous) {
        String shared = "\"lags\": 2, \"exogenous\": " + exogenous;
        Map.of(
                        "unrestricted",
                        fit(DATA, "var", STACKED + shared),
                        "by-unit",
                        fit(
                                DATA,
                                "subset-var",
                                STACKED + shared + ", \"estimation\": \"least-squares\", \"zeros\": " + ownLagsOnly()),
                        "sur",
                        fit(
                                DATA,
                                "subset-var",
                                STACKED + shared + ", \"estimation\": \"ml\", \"zeros\": " + ownLagsOnly()))
                .forEach((estimation, expected) -> {
                    Findings panel = fit(
                            DATA,
                            "panel-var",
                            UNITS + shared + ", \"errors\": \"correlated\", \"estimation\": \"" + estimation + "\"");
                    Stream.of("lag_coefficients", "other_coefficients", "covariance")
                            .forEach(key -> Runs.assertSameValues(expected, panel, key, 1e-6));
                    assertEquals(expected.number("log_likelihood"), panel.number("log_likelihood"), 1e-6);
                });
    }

    @Test
    void pooledSlopesAreThoseOfLeastSquaresWithADummyForEachUnit() {
        LeastSquares dummies = LeastSquares.of(
                Matrix.of(
                        3 * 159,
                        5,
                        (row, j) -> j < 2
                                ? DATA.get(SERIES.get(row / 159 * 2 + j)).get(row % 159)
                                : row / 159 == j - 2 ? 1 : 0),
                Matrix.of(
                        3 * 159,
                        2,
                        (row, j) -> DATA.get(SERIES.get(row / 159 * 2 + j)).get(row % 159 + 1)));
        Findings pooled = fit(DATA, "panel-var", UNITS + "\"lags\": 1, \"estimation\": \"pooled\"");
        assertArrayEquals(
                dummies.coefficients().block(0, 0, 2, 2).transpose().toArray(),
                pooled.array("mean_lag_coefficients").toArray(),
                1e-10);
        assertEquals(
                dummies.coefficients().get(3, 1),
                pooled.array("other_coefficients").get("B.q", "constant"),
                1e-10);
        assertEquals(
                dummies.residualCrossProduct().get(0, 1) / (3 * 159 - 5),
                pooled.array("covariance").get("C.p", "C.q"),
                1e-10);
    }

    @Test
    void meanGroupEstimatesAndResponsesAverageTheUnitsOwnVars() {
        String rest = ", \"identification\": \"recursive\", \"outputs\": ";
        List<Results> own = Stream.of("A", "B", "C")
                .map(unit -> run(
                        DATA,
                        model("var", "\"variables\": [\"" + unit + ".p\", \"" + unit + ".q\"], \"lags\": 1") + rest
                                + "[\"responses\"]"))
                .toList();
        Results panel = run(DATA, model("panel-var", UNITS + "\"lags\": 1") + rest + "[\"unit-responses\"]");
        Matrix responses = Matrix.ofRows(own.stream()
                .map(one -> one.array("outputs/responses/estimate").toArray())
                .toArray(double[][]::new));
        assertArrayEquals(
                responses.row(1), Runs.pick(panel.array("outputs/unit-responses/by_unit"), "unit", "B"), 1e-10);
        assertArrayEquals(
                Algebra.columnMeans(responses),
                panel.array("outputs/unit-responses/estimate").toArray(),
                1e-10);
        double[] slopes = own.stream()
                .mapToDouble(one -> one.array("model/lag_coefficients").value(1))
                .toArray();
        assertEquals(
                Subspaces.length(Algebra.centred(Stacks.column(slopes)).toArray()) / Math.sqrt(6),
                panel.array("model/mean_lag_standard_errors").value(1),
                1e-10);
    }

    /** The data with B's foreign averages, as p and q. */
    private static Dataset withAverages(Dataset data) {
        return Runs.with(Runs.with(data, "p", "('A.p' + 'C.p') / 2"), "q", "('A.q' + 'C.q') / 2");
    }

    private static double[] unitResiduals(Findings global, String equation) {
        return Algebra.times(
                        Matrix.ofRows(Runs.pick(global.array("current_coefficients"), "equation", equation)),
                        Matrix.rowMajor(
                                global.array("residuals").axes().get(0).size(),
                                (int) global.number("observations"),
                                global.array("residuals").toArray()))
                .toArray();
    }

    @Test
    void theGlobalResidualsGiveThoseOfEachUnitsOwnRegression() {
        String own = "\"variables\": [\"B.p\", \"B.q\"], \"lags\": 2, \"exogenous_lags\": 1, \"exogenous\": ";
        assertArrayEquals(
                Runs.pick(fit(withAverages(DATA), "var", own + "[\"p\", \"q\"]").array("residuals"), "variable", "B.q"),
                unitResiduals(fit(DATA, "global-var", LINKED + "\"lags\": 2"), "B.q"),
                1e-9);
        Findings dominated = fit(DATA, "global-var", LINKED + """
                "lags": 2, "dominant": "C", "global": ["x1"]""");
        assertArrayEquals(
                Runs.pick(
                        fit(withAverages(DATA), "var", own + "[\"p\", \"q\", \"x1\"]")
                                .array("residuals"),
                        "variable",
                        "B.q"),
                unitResiduals(dominated, "B.q"),
                1e-9);
        assertArrayEquals(
                Runs.pick(fit(DATA, "var", """
                "variables": ["C.p", "C.q", "x1"], "lags": 2""").array("residuals"), "variable", "x1"),
                unitResiduals(dominated, "x1"),
                1e-9);
        Runs.assertSameValues(
                fit(DATA, "panel-var", UNITS + "\"lags\": 2"),
                fit(DATA, "global-var", LINKED + "\"lags\": 2, \"foreign\": []"),
                "lag_coefficients",
                1e-10);
    }

    @Test
    void unitsAsVecmsImposeTheirRanks() {
        Runs.assertSameValues(
                fit(DATA, "global-var", LINKED + "\"lags\": 2"),
                fit(DATA, "global-var", LINKED + "\"lags\": 2, \"rank\": 2"),
                "lag_coefficients",
                1e-9);
        double[] moduli =
                fit(DATA, "global-var", LINKED + """
                "lags": 2, "foreign_lags": 2, "rank": {"A": 1, "B": 0, "C": 2}""").array("root_moduli").toArray();
        assertEquals(
                3,
                Arrays.stream(moduli)
                        .filter(modulus -> Math.abs(modulus - 1) < 1e-8)
                        .count());
        assertArrayEquals(
                Runs.pick(fit(DATA, "vecm", """
                "variables": ["B.p", "B.q"], "lags": 2, "rank": 1""").array("residuals"), "variable", "B.q"),
                unitResiduals(fit(DATA, "global-var", LINKED + "\"lags\": 2, \"foreign\": [], \"rank\": 1"), "B.q"),
                1e-9);
    }

    @Test
    void readsALongTableAndAWeightFileInAnyOrder() {
        Path folder = Places.scratch();
        Path table = Places.write(
                folder.resolve("long.csv"),
                "country,date,variable,value\n"
                        + SERIES.stream()
                                .flatMap(name -> DATA.dates().toList().stream()
                                        .map(date -> name.charAt(0) + "," + date + "," + name.charAt(2) + ","
                                                + DATA.get(name).at(date) + "\n"))
                                .collect(Collectors.joining()));
        Path weights = Places.write(
                folder.resolve("trade.csv"), "\"\",\"C\",\"A\",\"B\",\"D, E\"\nB,5,5,0,1\nA,3,,7,1\nC,0,18,2,1\n");
        Analysis analysis = Analysis.EMPTY
                .with("data.file", table)
                .outputs()
                .model(Step.of("global-var")
                        .with("variables", List.of("p", "q"))
                        .with("lags", 1)
                        .with("weights", weights));
        Results results = Product.run(analysis);
        Runs.assertSameValues(
                fit(DATA, "global-var", LINKED + "\"lags\": 1"),
                results.findings().group("model"),
                "lag_coefficients",
                1e-10);
        assertEquals(List.of("weights-scaled"), Product.warnings(results));
        Places.write(weights, ",A,B\nA,0,1\nB,1,0\n");
        Product.assertRefused(() -> Product.run(analysis), "weights", "no column 'C'");
        Product.assertRefused(
                () -> fit(DATA, "global-var", UNITS + "\"lags\": 1, \"weights\": " + Matrix.identity(3)),
                "the row of 'A'");
        Product.assertRefused(() -> fit(DATA, "panel-var", """
                "variables": ["p", "r"], "lags": 1"""), "'A' has no values of 'r'");
    }

    @Test
    void theSpatialModelRecoversItsTruthAndWithoutRhoIsARestrictedVar() {
        Matrix neighbours = Matrix.of(6, 6, (i, j) -> i % 2 == j % 2 ? WEIGHTS.get(i / 2, j / 2) : 0);
        Matrix multiplier = Algebra.inverse(Algebra.minus(Matrix.identity(6), Algebra.scaled(0.4, neighbours)))
                .orElseThrow();
        Function<Matrix, Matrix> inEach =
                block -> Matrix.of(6, 6, (i, j) -> i / 2 == j / 2 ? block.get(i % 2, j % 2) : 0);
        Matrix slopes = Algebra.times(
                multiplier,
                Algebra.minus(inEach.apply(Algebra.scaled(0.6, FactorData.SLOPES)), Algebra.scaled(0.1, neighbours)));
        IntFunction<Dataset> sample = seed ->
                renamed(Simulated.var(seed, 400, slopes, Algebra.times(multiplier, inEach.apply(FactorData.IMPACT))));
        List<Findings> fits = IntStream.range(0, 100)
                .mapToObj(seed -> fit(sample.apply(seed), "spatial-var", LINKED + "\"lags\": 1"))
                .toList();
        assertEquals(
                1,
                Math.sqrt(fits.stream()
                        .mapToDouble(one ->
                                Math.pow((one.number("dependence") - 0.4) / one.number("dependence_standard_error"), 2))
                        .average()
                        .orElseThrow()),
                0.22);
        assertArrayEquals(
                slopes.toArray(),
                Algebra.columnMeans(Matrix.ofRows(fits.stream()
                        .map(one -> one.array("lag_coefficients").toArray())
                        .toArray(double[][]::new))),
                0.015);

        LeastSquares plain = LeastSquares.of(
                Matrix.of(
                        3 * 159,
                        5,
                        (row, j) -> j > 1
                                ? (row / 159 == j - 2 ? 1 : 0)
                                : IntStream.range(0, 3)
                                        .mapToDouble(unit -> (j == 0 ? Matrix.identity(3) : WEIGHTS)
                                                        .get(row / 159, unit)
                                                * DATA.get(SERIES.get(2 * unit)).get(row % 159))
                                        .sum()),
                Matrix.of(
                        3 * 159,
                        1,
                        (row, j) -> DATA.get(SERIES.get(row / 159 * 2)).get(row % 159 + 1)));
        assertEquals(
                plain.coefficients().get(1, 0),
                fit(DATA, "spatial-var", LINKED.replace(", \"q\"", "") + "\"lags\": 1, \"dependence\": 0")
                        .array("neighbour_lag_coefficients")
                        .value(0),
                1e-10);
    }

    @Test
    void generalizedResponsesAndSharesAreThoseOfTheCholeskyFactorWithThatVariableFirst() {
        Results results = run(
                DATA,
                model("global-var", LINKED + "\"lags\": 2")
                        + """
                , "identification": {"method": "recursive", "order": ["B.q", "A.p", "A.q", "B.p", "C.p", "C.q"], "keep": ["B.q"]},"""
                        + " \"outputs\": [{\"method\": \"responses\", \"cumulate\": [\"A.p\"]}, {\"method\": \"variance-decomposition\", \"horizon\": 21, \"cumulate\": [\"A.p\"]},"
                        + " {\"method\": \"pesaran-shin\", \"shares\": true, \"cumulate\": [\"A.p\"]}]");
        assertArrayEquals(
                results.array("outputs/responses/estimate").toArray(),
                Runs.pick(results.array("outputs/pesaran-shin/estimate"), "surprise", "B.q"),
                1e-10);
        assertArrayEquals(
                results.array("outputs/variance-decomposition/estimate").toArray(),
                Runs.pick(results.array("outputs/pesaran-shin/shares"), "surprise", "B.q"),
                1e-10);
    }

    @ParameterizedTest
    @ValueSource(strings = {"panel-var", "global-var", "spatial-var", "lasso-var"})
    void theUsualOutputsAndBootstrapsApply(String method) {
        String options = (method.equals("lasso-var") ? STACKED : method.equals("panel-var") ? UNITS : LINKED) + """
                "lags": 1, "exogenous": ["x1", "x2"]""";
        Results results = run(
                DATA,
                model(method, options)
                        + ", \"identification\": \"recursive\", \"inference\": {\"method\": \"auto\", \"draws\": 40},"
                        + " \"outputs\": [\"responses\", \"historical-decomposition\", \"diagnostics\", \"pesaran-shin\"]");
        assertEquals(
                DATA.get("B.q").get(100),
                Arrays.stream(Values.of(results.array("outputs/historical-decomposition/estimate"))
                                .pick("variable", "B.q")
                                .pick("date", "1975Q1")
                                .toArray())
                        .sum(),
                1e-9);
        LabelledArray responses = results.array("outputs/responses/estimate");
        Band band = responses.bands().get(1);
        assertTrue(band.lower(1) < band.upper(1)
                && Math.abs(responses.value(1) - (band.lower(1) + band.upper(1)) / 2) < 0.15);
        assertEquals(
                method.equals("lasso-var"),
                results.findings().find("outputs/responses/estimate_debiased").isPresent());
    }

    /** At the solution each lag's scaled product with the residual is the penalty, with the slope's sign, or less if the slope is zero. */
    @ParameterizedTest
    @CsvSource({"2, 0.02", "40, 0.1"})
    void theLassoMeetsItsOptimalityConditions(int lags, double penalty) {
        Findings lasso = fit(DATA, "lasso-var", STACKED + "\"lags\": " + lags + ", \"penalty\": " + penalty);
        BiFunction<String, Integer, double[]> centred = (name, lag) -> Algebra.centred(
                        Stacks.column(Arrays.copyOfRange(DATA.get(name).toArray(), lags - lag, 160 - lag)))
                .toArray();
        double[] residuals = Runs.pick(lasso.array("residuals"), "variable", "B.p");
        assertEquals(0, Arrays.stream(residuals).sum(), 1e-9);
        for (int k = 0; k < 6 * lags; k++) {
            double[] regressor = centred.apply(SERIES.get(k % 6), k / 6 + 1);
            double product = Subspaces.dot(regressor, residuals)
                    / Subspaces.length(regressor)
                    / Subspaces.length(centred.apply("B.p", 0));
            double slope = lasso.array("lag_coefficients").get(k / 6 + 1, "B.p", SERIES.get(k % 6));
            assertEquals(Math.signum(slope) * penalty, product, slope == 0 ? penalty : 1e-8);
        }
    }

    @Test
    void aVanishingPenaltyGivesLeastSquaresAndValidationBeatsItOnASparseTruth() {
        Runs.assertSameValues(
                fit(DATA, "var", STACKED + "\"lags\": 2"),
                fit(DATA, "lasso-var", STACKED + "\"lags\": 2, \"penalty\": 1e-9"),
                "lag_coefficients",
                1e-7);
        Dataset sparse = renamed(Simulated.var(1, 150, Algebra.scaled(0.6, Matrix.identity(6)), Matrix.identity(6)));
        ToDoubleFunction<String> error = method -> {
            double[] slopes = fit(sparse, method, STACKED + "\"lags\": 6")
                    .array("lag_coefficients")
                    .toArray();
            return IntStream.range(0, slopes.length)
                    .mapToDouble(k -> Math.pow(slopes[k] - (k < 36 && k % 7 == 0 ? 0.6 : 0), 2))
                    .sum();
        };
        assertTrue(error.applyAsDouble("lasso-var") < 0.2 * error.applyAsDouble("var"));
    }

    @Test
    void thePortmanteauTestCountsOnlyTheSlopesThatWereEstimated() {
        assertEquals(
                36 * 16 - 4,
                Runs.output(
                                DATA,
                                model("panel-var", UNITS + "\"lags\": 1, \"estimation\": \"pooled\""),
                                "\"autocorrelation-test\"")
                        .array("tests")
                        .get("portmanteau", "df"));
    }
}
