package org.svarkit.itests.benchmark;

import java.util.Arrays;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Products;

/** The three large steps of a conjugate BVAR in 100 variables with 13 lags, each on its own beside OpenBLAS. */
final class LargeAlgebra {
    private static final int SIZE = 100;
    private static final int REGRESSORS = 1 + 13 * SIZE;
    private static final int DATES = 498;
    private static final int RUNS = 21;

    private LargeAlgebra() {}

    static void run() {
        double[][] root = normal(SIZE, SIZE);
        double[][] noise = normal(SIZE, REGRESSORS);
        double[][] factor = triangle(REGRESSORS + SIZE);
        double[][] data = normal(DATES, REGRESSORS + SIZE);
        System.out.printf(Locale.ROOT, "%n%-14s %9s %9s %9s%n", "large-algebra", "ours, ms", "OpenBLAS", "over ours");
        compare("product", () -> {
            double[][] target = new double[SIZE][REGRESSORS];
            Products.Span all = new Products.Span(0, SIZE);
            return () -> Products.add(target, root, noise, all, all, new Products.Span(0, REGRESSORS));
        });
        compare("solve", () -> {
            double[][] vectors = Dense.copy(noise);
            return () -> Dense.solveAll(factor, vectors);
        });
        compare("factorisation", () -> {
            double[][] upper = Dense.copy(factor);
            double[][] rows = Dense.copy(data);
            return () -> Dense.absorb(upper, rows);
        });
    }

    /** @param prepared makes fresh arguments, off the clock */
    private static void compare(String step, Supplier<Runnable> prepared) {
        for (long end = System.nanoTime() + 3_000_000_000L; System.nanoTime() < end; ) {
            prepared.get().run();
        }
        double[] times = DoubleStream.generate(() -> milliseconds(prepared.get()))
                .limit(RUNS)
                .toArray();
        Arrays.sort(times);
        double peer = Peer.python("OpenBLAS", RUNS, "large-algebra.py", step)
                .time()
                .map(timing -> 1000 * timing.inside() / RUNS)
                .orElse(Double.NaN);
        System.out.printf(
                Locale.ROOT, "%-14s %9.2f %9.2f %9.2f%n", step, times[RUNS / 2], peer, peer / times[RUNS / 2]);
    }

    private static double milliseconds(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e6;
    }

    private static double[][] normal(int rows, int columns) {
        SplittableRandom random = new SplittableRandom(rows);
        return Dense.rows(Matrix.of(rows, columns, (i, j) -> random.nextGaussian()));
    }

    private static double[][] triangle(int size) {
        double[][] upper = normal(size, size);
        for (int i = 0; i < size; i++) {
            Arrays.fill(upper[i], 0, i, 0);
            upper[i][i] = size;
        }
        return upper;
    }
}
