package org.svarkit.signs;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.svarkit.fixtures.Bayes.RESPONSES;
import static org.svarkit.fixtures.Bayes.SLOPES;
import static org.svarkit.fixtures.Bayes.bvar;
import static org.svarkit.fixtures.Bayes.drawn;
import static org.svarkit.fixtures.Bayes.logJacobian;
import static org.svarkit.fixtures.Bayes.posterior;
import static org.svarkit.fixtures.Bayes.step;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.RunRequest;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Bayes.Drawn;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.Simulated;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;

/** Summaries of a posterior under sign restrictions. */
class PosteriorUnderSignsTest {
    private static final Dataset DATA = Simulated.random(1, 2, 80);
    private static final Analysis FLAT = bvar(2, 1, "{\"method\": \"flat\"}")
            .identification(Step.of("recursive"))
            .outputs(Step.of("responses").with("horizon", 3));
    private static final Step SIGNS = step("""
                {"method": "signs", "shocks": ["a", "b"], "restrictions": ["response(y1, a, 0) > 0", "response(y2, a, 0) > 0",""" + " \"response(y1, b, 0) > 0\", \"response(y2, b, 0) < 0\"]}");

    private static double[] paths(Subject draw) {
        return Paths.responses(draw.linear().slopes(), draw.structural().impact(), 3);
    }

    /** The joint estimate and the envelope of the best half are those of this loss. */
    private static void assertRanks(Step scheme, String ranking, BiFunction<Subject, List<Subject>, Double> loss) {
        Drawn drawn = drawn(
                FLAT.identification(scheme)
                        .inference(
                                posterior(200).with("levels", List.of(0.5)).with("joint", Map.of("ranking", ranking))),
                DATA,
                Step.of("responses").with("horizon", 3));
        // A search may have evaluated more models than it kept.
        List<Subject> kept = drawn.draws().subList(0, 200);
        Map<Subject, Double> losses = new IdentityHashMap<>();
        kept.forEach(draw -> losses.put(draw, loss.apply(draw, kept)));
        List<double[]> best = kept.stream()
                .sorted(Comparator.comparing(losses::get))
                .limit(100)
                .map(PosteriorUnderSignsTest::paths)
                .toList();
        LabelledArray joint = drawn.results().array("outputs/responses/joint");
        assertArrayEquals(best.get(0), joint.toArray(), 1e-12);
        IntStream.range(0, joint.size())
                .forEach(cell -> assertEquals(
                        best.stream().mapToDouble(path -> path[cell]).max().orElseThrow(),
                        joint.bands().get(0).upper(cell),
                        1e-12));
    }

    private static double meanLoss(Subject draw, List<Subject> all, BiFunction<double[], double[], Double> loss) {
        return all.stream()
                .mapToDouble(other -> loss.apply(paths(draw), paths(other)))
                .sum();
    }

    @Test
    void jointBayesEstimatesMinimiseTheMeanLossToAllDraws() {
        for (Step scheme : List.of(Step.of("recursive"), SIGNS)) {
            Map.of("absolute", 1, "quadratic", 2)
                    .forEach((ranking, power) -> assertRanks(
                            scheme,
                            ranking,
                            (draw, all) -> meanLoss(
                                    draw,
                                    all,
                                    (a, b) -> IntStream.range(0, 16)
                                            .mapToDouble(cell -> Math.pow(Math.abs(a[cell] - b[cell]), power))
                                            .sum())));
            assertRanks(
                    scheme,
                    "angular",
                    (draw, all) -> meanLoss(
                            draw,
                            all,
                            (a, b) -> IntStream.range(0, 4)
                                    .mapToDouble(path -> {
                                        double[] first = Arrays.copyOfRange(a, 4 * path, 4 * path + 4);
                                        double[] second = Arrays.copyOfRange(b, 4 * path, 4 * path + 4);
                                        return Math.acos(Math.min(
                                                1,
                                                Subspaces.dot(first, second)
                                                        / Subspaces.length(first)
                                                        / Subspaces.length(second)));
                                    })
                                    .sum()));
        }
    }

    /** −log of f(A, Σ) times the numerical Jacobian from the responses at horizons 0 and 1 to A, Σ and any angle. */
    private static double lessDense(Subject draw, boolean rotates) {
        LinearModel model = draw.linear();
        Matrix errors = Algebra.centred(model.residuals());
        Cholesky sigma = Cholesky.ofResiduals(model.covariance());
        // The flat prior has τ = 79; the two lags' coefficients add det(Σ)^−1, and the constant is integrated out.
        double logDensity = -(79 + 3 + 2) / 2.0 * sigma.logDeterminant()
                - Math.pow(Subspaces.length(sigma.whiten(errors.transpose()).toArray()), 2) / 2;
        Matrix impact = draw.structural().impact();
        double[] next = Algebra.times(model.slopes(), impact).toArray();
        double[] point = {
            next[0], next[1], next[2], next[3], impact.get(0, 0), impact.get(1, 0), impact.get(1, 1), impact.get(0, 1)
        };
        return -logDensity
                - logJacobian(
                        moved -> {
                            Matrix first = Matrix.rowMajor(
                                    2, 2, new double[] {moved[4], rotates ? moved[7] : 0, moved[5], moved[6]});
                            double[] slopes = Algebra.times(
                                            Matrix.rowMajor(2, 2, Arrays.copyOf(moved, 4)),
                                            Algebra.inverse(first).orElseThrow())
                                    .toArray();
                            double[] product =
                                    Algebra.times(first, first.transpose()).toArray();
                            return Arrays.copyOf(
                                    new double[] {
                                        slopes[0],
                                        slopes[1],
                                        slopes[2],
                                        slopes[3],
                                        product[0],
                                        product[1],
                                        product[3],
                                        Math.atan2(first.get(0, 1), first.get(0, 0))
                                    },
                                    moved.length);
                        },
                        Arrays.copyOf(point, rotates ? 8 : 7));
    }

    @Test
    void theModalModelHasTheHighestDensityByTheNumericalJacobian() {
        assertRanks(Step.of("recursive"), "density", (draw, all) -> lessDense(draw, false));
        Drawn drawn = drawn(
                FLAT.identification(SIGNS).inference(posterior(200).with("joint", Map.of("ranking", "density"))),
                DATA,
                Step.of("responses").with("horizon", 3));
        double[] modal = drawn.results().array("outputs/responses/joint").toArray();
        Subject found = drawn.draws().stream()
                .filter(draw -> Math.abs(paths(draw)[0] - modal[0]) < 1e-12)
                .findFirst()
                .orElseThrow();
        assertEquals(
                drawn.draws().stream()
                        .limit(200)
                        .mapToDouble(draw -> lessDense(draw, true))
                        .min()
                        .orElseThrow(),
                lessDense(found, true),
                1e-5);
        assertEquals(
                drawn.draws().stream()
                        .limit(200)
                        .filter(draw ->
                                draw.linear().slopes().equals(found.linear().slopes()))
                        .count(),
                drawn.results().number("inference/joint/ties"));
        Product.assertRefused(
                () -> Product.run(
                        FLAT.identification(Step.of("long-run"))
                                .inference(posterior(50).with("joint", Map.of("ranking", "density"))),
                        DATA),
                "recursive scheme or sign restrictions");
    }

    @Test
    void givenTheCovarianceImpactRatiosAreTruncatedCauchyBeforeAndAfterTheData() {
        Results results = Product.run(
                bvar(2, 1, """
                {"method": "litterman", "own_lag_mean": 0, "covariance": [[1, 0.6], [0.6, 1]]}""")
                        .identification(SIGNS)
                        .inference(posterior(20_000).with("against_prior", true).with("levels", List.of(0.5)))
                        .outputs(step("""
                {"method": "responses", "horizon": 1, "scale": {"a": {"variable": "y1", "impact": 1}}}""")),
                DATA);
        LabelledArray both = results.array(RESPONSES + "_against_prior");
        // The ratio is 0.6 + 0.8·tan θ. The second shock lowers y2 only for tan θ < 4/3, and raises y1 only for θ > 0.
        double widest = Math.atan(4.0 / 3);
        for (String distribution : List.of("prior", "posterior")) {
            int cell = both.cell("y2", "a", distribution, 0);
            assertArrayEquals(
                    IntStream.rangeClosed(1, 3)
                            .mapToDouble(quarter -> 0.6 + 0.8 * Math.tan(quarter * widest / 4))
                            .toArray(),
                    new double[] {
                        both.bands().get(0).lower(cell),
                        both.value(cell),
                        both.bands().get(0).upper(cell)
                    },
                    0.02);
        }
        assertEquals(0, both.get("y1", "a", "prior", 1), 0.01);
        assertEquals(
                results.array(SLOPES).value(0) + results.array(SLOPES).value(1) * (0.6 + 0.8 * Math.tan(widest / 2)),
                both.get("y1", "a", "posterior", 1),
                0.01);
        Product.assertRefused(
                () -> Product.run(FLAT.inference(posterior(50).with("against_prior", true)), DATA),
                "against_prior",
                "proper");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"method\": \"minnesota\"}", """
                {"method": "minnesota", "lambda": "hierarchical"}""", "{\"method\": \"independent\"}"})
    void threadsChangeNothingAndSavedDrawsServeOtherOutputs(String prior, @TempDir Path folder) throws IOException {
        Path file = folder.resolve("model.draws");
        Analysis analysis =
                FLAT.with("model.prior", step(prior)).inference(posterior(200).with("burn_in", 100));
        Analysis other = analysis.with("identification.order", List.of("y2", "y1"))
                .outputs(Step.of("responses").with("horizon", 6));
        Product.runner()
                .run(RunRequest.of(analysis.with("inference.save", "model.draws"))
                        .withData(DATA)
                        .withFolders(List.of(folder))
                        .withThreads(1));
        Results direct =
                Product.runner().run(RunRequest.of(other).withData(DATA).withThreads(3));
        Analysis loading = other.with("inference.load", file).with("seed", 99).with("inference.burn_in", 2_000_000_000);
        assertArrayEquals(
                direct.array(RESPONSES).toArray(),
                Product.run(loading, DATA).array(RESPONSES).toArray());
        assertEquals(200, Product.run(loading.identification(SIGNS), DATA).number("inference/draws"));

        Product.assertRefused(
                () -> Product.run(loading.with("model.prior.decay", 1).with("model.prior.own_lag_mean", 0.9), DATA),
                "another prior");
        Product.assertRefused(() -> Product.run(loading.with("model.lags", 2), DATA), "another model");
        Product.assertRefused(() -> Product.run(loading, Simulated.random(2, 2, 80)), "other data");
        byte[] bytes = Files.readAllBytes(file);
        bytes[bytes.length - 20] ^= 1;
        Files.write(file, bytes);
        Product.assertRefused(() -> Product.run(loading, DATA), "damaged");
        bytes[11] = 2;
        Files.write(file, bytes);
        Product.assertRefused(() -> Product.run(loading, DATA), "format 2");
        Files.writeString(file, "my notes");
        Product.assertRefused(() -> Product.run(analysis.with("inference.save", file), DATA), "not a file of draws");
        assertEquals("my notes", Files.readString(file));
    }
}
