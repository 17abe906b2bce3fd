package org.svarkit.numerics.statistics;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** Fry and Pagan's (2005, section 5.2) check of pointwise medians: the shocks that the median impact B implies. */
final class MedianShocks {
    private MedianShocks() {}

    /** Their covariance is (B'Σ⁻¹B)⁻¹, which is the identity for any one model of Σ. */
    static Findings of(Matrix covariance, LabelledArray median, Draws draws, int offset) {
        Axis shocks = median.axes().get(1);
        Findings sources = Findings.of("nearest_draw", sources(median, draws, offset));
        Matrix whitened = Cholesky.ofResiduals(covariance)
                .whiten(Matrix.adopt(covariance.rows(), shocks.size(), median.toArray()));
        Optional<Cholesky> factor = Cholesky.of(Algebra.crossProduct(whitened, whitened));
        if (factor.isEmpty()) {
            return sources.with(
                    "verdict",
                    "The median impacts are linearly dependent, so they belong to no model. Read the median target.");
        }
        Matrix implied = factor.get().inverse();
        int count = shocks.size();
        Matrix correlations =
                Matrix.of(count, count, (i, j) -> implied.get(i, j) / Math.sqrt(implied.get(i, i) * implied.get(j, j)));
        double[] variances =
                IntStream.range(0, count).mapToDouble(j -> implied.get(j, j)).toArray();
        double largest = Algebra.maxAbs(Algebra.minus(correlations, Matrix.identity(count)));
        String verdict = String.format(
                Locale.ROOT,
                "Pointwise medians mix models. The shocks that the median impacts imply have %sa variance of up to %.2f instead of 1. The median target is one model.",
                count == 1 ? "" : String.format(Locale.ROOT, "a correlation of up to %.2f instead of 0, and ", largest),
                Arrays.stream(variances).max().orElseThrow());
        return Findings.EMPTY
                .with("verdict", verdict)
                .with(
                        "shock_correlations",
                        LabelledArray.of(correlations, shocks, new Axis("other_shock", shocks.labels()))
                                .shownAs(Chart.TABLE, "Correlations of the shocks that the median impacts imply"))
                .with(
                        "shock_variances",
                        LabelledArray.of(variances, shocks).shownAs(Chart.TABLE, "Variances of those shocks"))
                .withAll(sources);
    }

    private static LabelledArray sources(LabelledArray median, Draws draws, int offset) {
        double[][] cells = new double[1][draws.count()];
        double[] nearest = new double[median.size()];
        for (int cell = 0; cell < nearest.length; cell++) {
            draws.copyCells(offset + cell, cells);
            int best = 0;
            for (int draw = 1; draw < draws.count(); draw++) {
                best = Math.abs(cells[0][draw] - median.value(cell)) < Math.abs(cells[0][best] - median.value(cell))
                        ? draw
                        : best;
            }
            nearest[cell] = best + 1;
        }
        return LabelledArray.of(nearest, median.axes().toArray(Axis[]::new))
                .shownAs(Chart.TABLE, "The draw behind each median impact");
    }
}
