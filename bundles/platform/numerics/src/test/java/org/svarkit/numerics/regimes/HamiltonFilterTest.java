package org.svarkit.numerics.regimes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;

class HamiltonFilterTest {
    private static final int STATES = 3;
    private static final int DATES = 5;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void equalsTheSumOverAllPaths(long seed) {
        Random random = new Random(seed);
        double[][] densities = IntStream.range(0, STATES)
                .mapToObj(m -> random.doubles(DATES, -3, 0).toArray())
                .toArray(double[][]::new);
        MarkovChain chain =
                MarkovChain.ofLogits(STATES, random.doubles(6, -2, 1).toArray(), 0);
        double[] ergodic = chain.ergodic();
        assertArrayEquals(
                ergodic,
                Algebra.times(Matrix.ofRows(ergodic), chain.transition()).toArray(),
                1e-14);
        double total = 0;
        double secondInFirst = 0;
        double moves = 0;
        for (int code = 0; code < Math.pow(STATES, DATES); code++) {
            int number = code;
            int[] path = IntStream.range(0, DATES)
                    .map(t -> number / (int) Math.pow(STATES, t) % STATES)
                    .toArray();
            double weight = IntStream.range(0, DATES)
                    .mapToDouble(t -> Math.exp(densities[path[t]][t])
                            * (t == 0 ? ergodic[path[0]] : chain.transition().get(path[t - 1], path[t])))
                    .reduce(1, (a, b) -> a * b);
            total += weight;
            secondInFirst += path[1] == 0 ? weight : 0;
            moves += weight
                    * IntStream.range(1, DATES)
                            .filter(t -> path[t - 1] == 2 && path[t] == 1)
                            .count();
        }
        HamiltonFilter filter = chain.filter(densities);
        assertEquals(Math.log(total), filter.logLikelihood(), 1e-12);
        assertEquals(secondInFirst / total, filter.smoothed()[0][1], 1e-12);
        assertEquals(moves / total, filter.moves()[2][1], 1e-12);
    }
}
