package org.svarkit.signs.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.Block;
import org.svarkit.signs.rotations.RotationProposal;
import org.svarkit.signs.rotations.Subrotation;

/**
 * Finds the {@link ShockStatistic} of each statistic from its values at random rotations, so that outputs need not declare it. A form
 * must fit, up to rounding, at more rotations than it has coefficients.
 */
final class ShockStatistics {
    private static final int SPARE_PROBES = 6;
    private static final int MOST_COEFFICIENTS = 300;
    private static final double ROUNDING = 1e-9;

    /** Beside the largest statistic, less than this is a zero. */
    private static final double NOISE = 1e-14;

    private final Block block;
    private final int size;
    private final Function<double[][], double[]> statistics;
    private final RandomGenerator random;
    private final List<double[][]> probes = new ArrayList<>();
    private final List<double[]> values = new ArrayList<>();
    private final Map<Integer, ShockStatistic> found = new HashMap<>();
    private final BitSet open = new BitSet();
    private final double noise;

    /** @param statistics of all columns of a rotation */
    ShockStatistics(Block block, int named, Function<double[][], double[]> statistics, RandomGenerator random) {
        this.block = block;
        this.size = block.size();
        this.statistics = statistics;
        this.random = random;
        int length = block.length();
        probe(length + 1);
        noise = NOISE
                * Arrays.stream(values.get(0))
                        .filter(Double::isFinite)
                        .map(Math::abs)
                        .max()
                        .orElse(0);
        IntStream.range(0, width()).filter(cell -> !isConstant(cell)).forEach(open::set);
        int[] shocks = IntStream.range(0, named).filter(block::rotates).toArray();
        for (int shock : shocks) {
            fitLinear(shock);
        }
        int coefficients = length + length * (length + 1) / 2;
        for (int i = 0; i < shocks.length && !open.isEmpty() && coefficients <= MOST_COEFFICIENTS; i++) {
            probe(coefficients);
            fitQuadratic(shocks[i]);
        }
        for (int i = 0; i < shocks.length && !open.isEmpty(); i++) {
            probe(2 * length);
            fitRatios(shocks[i]);
        }
    }

    int width() {
        return values.get(0).length;
    }

    /** Empty if the statistic is constant, or of no known form. */
    Optional<ShockStatistic> of(int cell) {
        return Optional.ofNullable(found.get(cell));
    }

    /** The statistics that vary in no known way. */
    int[] unknown() {
        return open.stream().toArray();
    }

    /** The statistics at some rotation. */
    double[] example() {
        return values.get(0).clone();
    }

    private void probe(int coefficients) {
        while (probes.size() < coefficients + SPARE_PROBES) {
            RotationProposal rotations = new Subrotation(block, random);
            double[][] columns = new double[size][];
            Arrays.setAll(columns, rotations::column);
            probes.add(columns);
            values.add(statistics.apply(columns));
        }
    }

    private double[] observed(int cell) {
        double[] observed = new double[values.size()];
        Arrays.setAll(observed, probe -> values.get(probe)[cell]);
        return observed;
    }

    private double tolerance(double[] observed) {
        return ROUNDING * Subspaces.length(observed) + noise;
    }

    private boolean isConstant(int cell) {
        double[] observed = observed(cell);
        double tolerance = tolerance(observed);
        return Arrays.stream(observed)
                .allMatch(value -> Double.compare(value, observed[0]) == 0
                        || (Double.isFinite(tolerance) && Math.abs(value - observed[0]) <= tolerance));
    }

    /** [probe, coordinate of the block]. */
    private Matrix directions(int shock) {
        return Matrix.of(probes.size(), block.length(), (probe, i) -> probes.get(probe)[shock][block.first() + i]);
    }

    /** The first coefficients, as weights on all coordinates. */
    private double[] placed(double[] coefficients) {
        double[] weights = new double[size];
        System.arraycopy(coefficients, 0, weights, block.first(), block.length());
        return weights;
    }

    private void fitLinear(int shock) {
        fit(
                Stacks.beside(directions(shock), Matrix.of(probes.size(), 1, (probe, j) -> 1)),
                this::observed,
                fitted -> new ShockStatistic.Linear(shock, fitted[block.length()], placed(fitted)));
    }

    /** As |q| = 1, the squares hold the constant. */
    private void fitQuadratic(int shock) {
        Matrix directions = directions(shock);
        List<int[]> pairs = IntStream.range(0, block.length())
                .boxed()
                .flatMap(i -> IntStream.rangeClosed(0, i).mapToObj(j -> new int[] {i, j}))
                .toList();
        Matrix products = Matrix.of(
                probes.size(),
                pairs.size(),
                (probe, k) -> directions.get(probe, pairs.get(k)[0]) * directions.get(probe, pairs.get(k)[1]));
        fit(Stacks.beside(directions, products), this::observed, fitted -> {
            double[][] square = new double[size][size];
            for (int k = 0; k < pairs.size(); k++) {
                int i = block.first() + pairs.get(k)[0];
                int j = block.first() + pairs.get(k)[1];
                square[i][j] += fitted[block.length() + k] / 2;
                square[j][i] += fitted[block.length() + k] / 2;
            }
            return new ShockStatistic.Quadratic(shock, placed(fitted), square);
        });
    }

    /** A ratio f has f·(d·q) − c·q = 0 at all probes. The denominator of one is tried on all others. */
    private void fitRatios(int shock) {
        Matrix directions = directions(shock);
        for (int cell = open.nextSetBit(0); cell >= 0; cell = open.nextSetBit(cell + 1)) {
            double[] ratios = Cone.unit(observed(cell));
            Matrix scaled =
                    Matrix.of(probes.size(), block.length(), (probe, i) -> ratios[probe] * directions.get(probe, i));
            Matrix solutions = scaled.isFinite()
                    ? Subspaces.nullSpace(Stacks.beside(scaled, directions), ROUNDING)
                    : Matrix.zeros(0, 0);
            if (solutions.columns() == 1) {
                double[] denominator = Cone.unit(placed(solutions.column(0)));
                fit(
                        directions,
                        other -> IntStream.range(0, probes.size())
                                .mapToDouble(probe ->
                                        values.get(probe)[other] * Subspaces.dot(denominator, probes.get(probe)[shock]))
                                .toArray(),
                        fitted -> new ShockStatistic.Ratio(shock, placed(fitted), denominator));
            }
        }
    }

    /** Gives a form to each open statistic whose targets the regressors explain in full. */
    private void fit(Matrix regressors, IntFunction<double[]> targets, Function<double[], ShockStatistic> form) {
        LeastSquares projection = LeastSquares.of(regressors, Matrix.identity(regressors.rows()));
        if (!projection.hasFullRank()) {
            return;
        }
        double[][] solver = Dense.rows(projection.coefficients());
        double[][] residualMaker = Dense.rows(Algebra.minus(
                Matrix.identity(regressors.rows()), Algebra.times(regressors, projection.coefficients())));
        for (int cell : open.stream().toArray()) {
            double[] target = targets.apply(cell);
            double tolerance = tolerance(target);
            if (Double.isFinite(tolerance)
                    && Arrays.stream(residualMaker)
                            .allMatch(row -> Math.abs(Subspaces.dot(row, target)) <= tolerance)) {
                found.put(
                        cell,
                        form.apply(Arrays.stream(solver)
                                .mapToDouble(row -> Subspaces.dot(row, target))
                                .toArray()));
                open.clear(cell);
            }
        }
    }
}
