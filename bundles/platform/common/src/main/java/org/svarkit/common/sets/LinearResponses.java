package org.svarkit.common.sets;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/**
 * The responses, among an analysis's statistics, that are linear in the impact b of a scheme's one shock. Each is c·b for a
 * shock of unit variance, or c·b/b_w for one that is scaled by variable w. They are found from their values at a few impacts,
 * so no output need declare them.
 */
public final class LinearResponses {

    private static final int UNSCALED = -1;
    private static final double ROUNDING = 1e-8;

    private final AppliedScheme scheme;
    private final int[] cells;
    private final int[] scaledBy;
    private final BitSet moved = new BitSet();

    public LinearResponses(FittedAnalysis analysis, AppliedScheme scheme) {
        this.scheme = scheme;
        LinearModel model = analysis.subject().linearEstimate();
        Cholesky factor = factor(model);
        int size = factor.lower().rows();
        Matrix pair = Algebra.times(factor.lower(), generic(size, 2));
        Matrix impacts = Stacks.beside(pair, Algebra.times(pair, Matrix.rowMajor(2, 1, new double[] {1, 1})));
        List<Probe> probes = IntStream.range(0, 3)
                .mapToObj(k -> probe(model, factor, impacts.block(0, k, size, 1)))
                .toList();
        Map<Integer, Integer> found = new TreeMap<>();
        for (FittedAnalysis.Statistic statistic : analysis.statistics().stream()
                .filter(LinearResponses::holdsResponses)
                .toList()) {
            for (int cell : cellsOf(statistic).toArray()) {
                int own = cell;
                moved.set(cell, !isZeroSum(probes.get(0).row[cell], -probes.get(1).row[cell], 0));
                IntStream.range(UNSCALED, moved.get(cell) ? size : UNSCALED)
                        .filter(by -> isZeroSum(
                                probes.get(0).numerator(own, by),
                                probes.get(1).numerator(own, by),
                                -probes.get(2).numerator(own, by)))
                        .findFirst()
                        .ifPresent(by -> found.put(own, by));
            }
        }
        cells = found.keySet().stream().mapToInt(Integer::intValue).toArray();
        scaledBy = found.values().stream().mapToInt(Integer::intValue).toArray();
    }

    /** The statistics at an impact that was brought to unit variance from the length √(b'Σ⁻¹b). */
    private record Probe(double[] row, Matrix impact, double length) {
        double numerator(int cell, int by) {
            return row[cell] * (by == UNSCALED ? length : impact.get(by, 0));
        }
    }

    private Probe probe(LinearModel model, Cholesky factor, Matrix impact) {
        double length = Subspaces.length(factor.whiten(impact).toArray());
        return new Probe(scheme.statistics(model, Algebra.scaled(1 / length, impact)), impact, length);
    }

    /** Projections are linear in the impact too, but a set for the model's responses would miss their own error. */
    static boolean holdsResponses(FittedAnalysis.Statistic statistic) {
        return statistic.ownErrors().isEmpty()
                && statistic.estimate().axes().stream()
                        .map(Axis::name)
                        .toList()
                        .containsAll(List.of("variable", "shock"));
    }

    static IntStream cellsOf(FittedAnalysis.Statistic statistic) {
        return IntStream.range(
                statistic.offset(), statistic.offset() + statistic.estimate().size());
    }

    static boolean isZeroSum(double first, double second, double third) {
        return Math.abs(first + second + third) <= ROUNDING * (Math.abs(first) + Math.abs(second) + Math.abs(third));
    }

    /** Fixed columns without zeros or other coincidences. */
    private static Matrix generic(int rows, int columns) {
        return Matrix.rowMajor(rows, columns, Variates.normals(rows * columns, new SplittableRandom(rows)));
    }

    public AppliedScheme scheme() {
        return scheme;
    }

    public int count() {
        return cells.length;
    }

    /** A response's place in a row of statistics. */
    public int cell(int response) {
        return cells[response];
    }

    /** The variable w, among those of the scheme's view; empty for a shock of unit variance. */
    public OptionalInt scaledBy(int response) {
        return scaledBy[response] == UNSCALED ? OptionalInt.empty() : OptionalInt.of(scaledBy[response]);
    }

    boolean moves(int cell) {
        return moved.get(cell);
    }

    /** P, of the covariance PP' that the scheme sees. */
    public Cholesky factor(LinearModel model) {
        return Cholesky.ofResiduals(scheme.view(model).covariance());
    }

    /** c·b for each response. */
    public double[] numerators(LinearModel model, Matrix impact) {
        return numerators(probe(model, factor(model), impact));
    }

    private double[] numerators(Probe probe) {
        return IntStream.range(0, cells.length)
                .mapToDouble(response -> probe.numerator(cells[response], scaledBy[response]))
                .toArray();
    }

    /** c'P, [response, element of the direction q in b = Pq]. */
    public Matrix weights(LinearModel model) {
        Cholesky factor = factor(model);
        int size = factor.lower().rows();
        Matrix directions = generic(size, size);
        Matrix impacts = Algebra.times(factor.lower(), directions);
        Matrix values = Stacks.rows(
                IntStream.range(0, size)
                        .mapToObj(k -> numerators(probe(model, factor, impacts.block(0, k, size, 1))))
                        .toList(),
                cells.length);
        return Algebra.solve(directions.transpose(), values).orElseThrow().transpose();
    }
}
