package org.svarkit.statistical.labels;

import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.statistics.TestStatistic;

/** Shocks that are large at the same dates are uncorrelated but not independent, as schemes by independence assume. */
public final class CommonVolatility {

    private CommonVolatility() {}

    /** From the rank correlations of the shocks' sizes, each about N(0, 1/T) under independence. */
    public static Findings check(double[][] shocks, RunContext context) {
        int size = shocks.length;
        if (size < 2) {
            return Findings.EMPTY;
        }
        Matrix ranks = Subspaces.unitRows(Algebra.centred(Matrix.ofRows(Arrays.stream(shocks)
                                .map(shock -> ranks(
                                        Arrays.stream(shock).map(Math::abs).toArray()))
                                .toArray(double[][]::new))
                        .transpose())
                .transpose());
        double squares = Math.pow(
                Subspaces.length(Algebra.times(ranks, ranks.transpose()).toArray()), 2);
        TestStatistic test =
                TestStatistic.chiSquare((shocks[0].length - 1) * (squares - size) / 2, size * (size - 1) / 2.0);
        if (test.pValue() < Separation.LEVEL) {
            context.warn(
                    "dependent-shocks",
                    "The sizes of the shocks move together, so they are not independent as this scheme assumes."
                            + " Consider identification by heteroskedasticity, or normal-mixture.");
        }
        return Findings.of(
                "common_volatility_test",
                TestStatistic.table("Test that the shocks' sizes are unrelated", Map.of("rank correlation", test)));
    }

    /** From 1 for the least value. */
    public static double[] ranks(double[] values) {
        int[] order = IntStream.range(0, values.length)
                .boxed()
                .sorted(Comparator.comparingDouble(t -> values[t]))
                .mapToInt(t -> t)
                .toArray();
        double[] ranks = new double[values.length];
        IntStream.range(0, order.length).forEach(place -> ranks[order[place]] = place + 1);
        return ranks;
    }
}
