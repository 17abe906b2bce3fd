package org.svarkit.instruments;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/**
 * The Wald test of Rδ = r for an impact δ, allowing for the errors in R and in r (Kilian and Lütkepohl 2017, section 15.1.1).
 * The rate's impact is normalised, so the first equation is exact and is dropped.
 */
final class FuturesWald {

    private final FuturesPath path;
    private final LinearModel estimate;

    /** Of the cells of R, row after row, along each direction of the estimate's error. */
    private final Matrix slopes;

    private final Matrix covariance;

    /** @param view what the shock is identified in, given the model */
    FuturesWald(FuturesPath path, LinearModel model, UnaryOperator<LinearModel> view) {
        this.path = path;
        estimate = view.apply(model);
        Perturbation error = NormalPerturbation.of(model);
        slopes = Matrix.ofRows(IntStream.range(0, error.directions())
                .mapToObj(direction -> DeltaMethod.slope(
                        error,
                        direction,
                        moved -> equations(path, view.apply(moved)).toArray()))
                .toArray(double[][]::new));
        covariance = Algebra.crossProduct(slopes, slopes);
    }

    private static Matrix equations(FuturesPath path, LinearModel model) {
        return path.equations(model).block(1, 0, path.steps() - 1, model.size());
    }

    /** Those of so many random impacts from the box that the test does not reject. */
    List<double[]> members(FuturesBox futures, LinearModel model, int candidates, RunContext context) {
        Matrix coefficients = equations(path, model);
        int equations = coefficients.rows();
        List<List<Double>> box = futures.ranges(model.variables());
        double[] responses = path.values(estimate, EventRegression::slopes);
        Matrix known = futures.covariance()
                .or(() -> path.regression(estimate)
                        .map(fit -> Algebra.scaled(responses[0] * responses[0], fit.covariance())))
                .orElse(Matrix.zeros(equations, equations));
        List<double[]> members = new ArrayList<>();
        for (int candidate = 0; candidate < candidates; candidate++) {
            context.checkCancelled();
            double[] impact = box.stream()
                    .mapToDouble(range -> range.get(0) + context.random().nextDouble() * (range.get(1) - range.get(0)))
                    .toArray();
            Matrix weights = Matrix.adopt(
                    equations * impact.length,
                    equations,
                    Cube.of(equations, impact.length, equations, (row, j, h) -> row == h ? impact[j] : 0)
                            .toArray());
            Matrix implied = Algebra.times(coefficients, Stacks.column(impact));
            double[] gaps = IntStream.range(0, equations)
                    .mapToDouble(h -> implied.get(h, 0) - responses[h + 1])
                    .toArray();
            if (TestStatistic.wald(
                                    gaps,
                                    Algebra.plus(
                                            known, Algebra.crossProduct(weights, Algebra.times(covariance, weights))))
                            .pValue()
                    >= 1 - futures.setLevel()) {
                members.add(impact);
            }
        }
        return members;
    }

    Findings rankTests(RunContext context) {
        Map<String, TestStatistic> tests = byRank(context);
        return tests.isEmpty()
                ? Findings.EMPTY.with(
                        "rank_tests",
                        "There are more horizons than the model's lags can tell apart, so the rank cannot be tested.")
                : Findings.of(
                        "rank_tests",
                        TestStatistic.table(
                                "Tests of the rank of the futures' equations; a point needs rank " + estimate.size(),
                                tests));
    }

    /** The rank of R is one more than that of its block without the first row and the rate's column. Empty if it cannot be tested. */
    Map<String, TestStatistic> byRank(RunContext context) {
        Matrix coefficients = equations(path, estimate);
        int size = coefficients.columns();
        int rate = path.variable(estimate);
        int[] others = IntStream.range(0, size).filter(j -> j != rate).toArray();
        Matrix block = Stacks.columns(coefficients, others);
        int[] kept = IntStream.range(0, block.rows())
                .flatMap(h -> Arrays.stream(others).map(j -> h * size + j))
                .toArray();
        Matrix own = slopes.transpose().selectRows(kept).transpose();
        Optional<Cholesky> factor = Cholesky.of(Algebra.crossProduct(own, own));
        if (factor.isEmpty()) {
            return Map.of();
        }
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        IntStream.range(0, Math.min(block.rows(), block.columns()))
                .forEach(rank -> tests.put("rank " + (rank + 1), RankTest.of(block, factor.get(), rank, context)));
        return tests;
    }
}
