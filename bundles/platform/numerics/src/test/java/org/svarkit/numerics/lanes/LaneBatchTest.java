package org.svarkit.numerics.lanes;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Period;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

/** The tuned kernels against a plain simulation and QR. */
class LaneBatchTest {

    static IntStream seeds() {
        return IntStream.range(0, 40);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void equalsThePlainFitForAnyShape(int seed) {
        Random random = new Random(seed);
        int size = 1 + seed % 13;
        int lags = random.nextInt(5);
        Matrix noise = Matrix.of(120, size + 2, (t, i) -> 3 + random.nextGaussian());
        List<String> names = IntStream.range(0, size + 2).mapToObj(i -> "s" + i).toList();
        List<String> exogenous = names.subList(size, size + (seed % 2) * random.nextInt(3));
        var design = new Design(
                names.subList(0, size),
                List.of(Deterministic.values()).subList(seed % 5 == 0 ? 1 : 0, 1 + random.nextInt(3)),
                exogenous,
                exogenous.isEmpty() ? 0 : random.nextInt(4));

        assertEquals(0, compare(design.sample(Dataset.of(Period.quarter(1990, 2), names, noise), lags), lags, 1e-10));
    }

    @Test
    void equalsThePlainFitOnBadlyConditionedData() throws IOException {
        Path file = Path.of(System.getProperty("shared.folder"), "data", "r-monetary-signs.csv");
        Assumptions.assumeTrue(Boolean.getBoolean("shared.required") || Files.exists(file), "no reference material");
        List<String> lines = Files.readAllLines(file);
        List<String> names = Arrays.stream(lines.get(0).split(",")).skip(1).toList();
        Matrix values = Matrix.of(
                lines.size() - 1,
                names.size(),
                (t, i) -> Double.parseDouble(lines.get(t + 1).split(",")[i + 1]));
        Sample sample = new Design(names, List.of(Deterministic.CONSTANT), List.of(), 0)
                .sample(Dataset.of(Period.month(1965, 1), names, values), 12);

        assertEquals(0, compare(sample, 12, 1e-7));
    }

    @Test
    void sendsANearlySingularSampleToQr() {
        Random random = new Random(1);
        double[] common = random.doubles(100).toArray();
        List<String> names = List.of("a", "b");
        Dataset data = Dataset.of(
                Period.year(1900), names, Matrix.of(100, 2, (t, i) -> common[t] + 1e-6 * random.nextGaussian()));

        assertTrue(compare(new Design(names, List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 0), 0, 1e-10)
                > 0);
    }

    /** Returns how many replicates went to the fallback. */
    private static int compare(Sample sample, int lags, double tolerance) {
        LinearModel generator = LagRegression.of(sample, lags).model(99);
        Random random = new Random(0);
        AtomicInteger fallbacks = new AtomicInteger();
        LaneBatch batch = new LaneBatch(generator, lags, 99, other -> {
            fallbacks.incrementAndGet();
            return LagRegression.of(other, lags).model(99);
        });
        for (int count : List.of(8, 3)) {
            List<Resample> resamples = Stream.generate(() -> Resample.ofRows(
                            sample.values().block(random.nextInt(50), 0, sample.initialRows(), generator.size()),
                            generator.residuals(),
                            random.ints(sample.observations(), 0, sample.observations())
                                    .toArray()))
                    .limit(count)
                    .toList();
            List<Supplier<LinearModel>> loops = new ArrayList<>();
            List<Supplier<LinearModel>> vectors = new ArrayList<>();
            batch.replicate(new PlainKernels(), resamples, loops);
            batch.replicate(new VectorKernels(), resamples, vectors);
            for (int i = 0; i < count; i++) {
                LinearModel plain = LagRegression.of(generator.simulate(resamples.get(i)), lags)
                        .model(99);
                for (Function<LinearModel, Matrix> part : List.<Function<LinearModel, Matrix>>of(
                        LinearModel::slopes,
                        LinearModel::termCoefficients,
                        LinearModel::covariance,
                        model -> model.sample().values())) {
                    assertEquals(
                            part.apply(loops.get(i).get()),
                            part.apply(vectors.get(i).get()));
                    assertArrayEquals(
                            part.apply(plain).toArray(),
                            part.apply(vectors.get(i).get()).toArray(),
                            tolerance * Algebra.maxAbs(part.apply(plain)));
                }
            }
        }
        return fallbacks.get();
    }
}
