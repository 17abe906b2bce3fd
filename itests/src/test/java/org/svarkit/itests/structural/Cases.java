package org.svarkit.itests.structural;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;

import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.fixtures.Product;
import org.svarkit.fixtures.ReferenceCase;
import org.svarkit.fixtures.Simulated;
import org.svarkit.fixtures.Values;

/** What the tests of identification, cointegration and scenarios share. */
final class Cases {
    static final String IMPACT = "identification/impact";
    static final String LONG_RUN = "identification/long_run";
    static final String RESPONSES = "outputs/responses/estimate";
    static final Step RECURSIVE = Step.of("recursive");

    private Cases() {}

    static Step step(String json) {
        return new Step(Product.analysis(json).keys());
    }

    /** A VAR of y1, y2, … for simulated data. */
    static Analysis var(int size, int lags) {
        return Analysis.EMPTY
                .model(Step.of("var")
                        .with("variables", Simulated.names("y", size))
                        .with("lags", lags))
                .outputs();
    }

    static Analysis vecm(int size, int lags, int rank) {
        return var(size, lags).with("model.method", "vecm").with("model.rank", rank);
    }

    /** A case's VAR, with its lags. */
    static Analysis var(ReferenceCase reference) {
        return reference
                .analysis("{\"model\": {\"method\": \"var\"}}")
                .with("model.lags", reference.value("model/lags"))
                .outputs();
    }

    static Step zeros(List<String> shocks, String... restrictions) {
        return Step.of("zeros").with("shocks", shocks).with("restrictions", List.of(restrictions));
    }

    static Matrix matrix(Results results, String path) {
        LabelledArray array = results.array(path);
        int rows = array.axes().get(0).size();
        return Matrix.rowMajor(rows, array.size() / rows, array.toArray());
    }

    static Matrix product(Matrix left, Matrix right) {
        return Matrix.of(
                left.rows(),
                right.columns(),
                (i, j) -> IntStream.range(0, left.columns())
                        .mapToDouble(k -> left.get(i, k) * right.get(k, j))
                        .sum());
    }

    static Values values(Results results, String path) {
        return Values.of(results.array(path));
    }

    static void assertClose(Results expected, Results actual, String path, double tolerance) {
        assertArrayEquals(expected.array(path).toArray(), actual.array(path).toArray(), tolerance, path);
    }

    /** The responses and variance shares that the peers' structural cases list. */
    static Analysis withPeerOutputs(Analysis analysis) {
        return analysis.outputs(
                Step.of("responses").with("horizon", 12),
                Step.of("variance-decomposition").with("horizon", 12));
    }

    static void expectPeerOutputs(ReferenceCase reference, Results results) {
        reference.expect("impact", values(results, IMPACT));
        reference.expect("responses", values(results, RESPONSES).order("horizon", "variable", "shock"));
        reference.expect(
                "fevd",
                values(results, "outputs/variance-decomposition/estimate")
                        .pick("step", 1, 4, 12)
                        .order("step", "variable", "shock"));
        if (reference.at("expected").getAsJsonObject().has("lr_overidentification")) {
            expectTest(reference, "lr_overidentification/", results, "identification/overidentification");
        }
    }

    static void expectTest(ReferenceCase reference, String group, Results results, String path) {
        for (String quantity : List.of("statistic", "df", "p_value")) {
            reference.expect(group + quantity, values(results, path).pick("quantity", quantity));
        }
    }

    /** Three series with one common trend: y1 − y3 and y2 − y3 are stationary. */
    static Dataset cointegrated(long seed, int dates) {
        return Simulated.var(
                seed,
                dates,
                Matrix.ofRows(new double[] {0.5, 0.1, 0.4}, new double[] {0.1, 0.6, 0.3}, new double[] {0.1, 0, 0.9}),
                Matrix.ofRows(new double[] {1, 0.3, 0}, new double[] {0.2, 1, 0.4}, new double[] {0.5, 0, 1}));
    }

    /** The share of seeds for which something holds. */
    static double share(int seeds, IntPredicate holds) {
        return IntStream.range(0, seeds).filter(holds).count() / (double) seeds;
    }
}
