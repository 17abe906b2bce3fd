package org.svarkit.common.sets;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Coefficients;

/** Collects the bands of a method that covers only some statistics, and says which get none. */
public final class PartialBands {

    private final FittedAnalysis analysis;
    private final List<Double> levels;
    private final double[] values;
    private final double[][] lower;
    private final double[][] upper;
    private final BitSet covered = new BitSet();

    public PartialBands(FittedAnalysis analysis, List<Double> levels) {
        this.analysis = analysis;
        this.levels = levels;
        values = analysis.statistics().stream()
                .flatMapToDouble(statistic -> Arrays.stream(statistic.estimate().toArray()))
                .toArray();
        lower = missing();
        upper = missing();
    }

    private double[][] missing() {
        double[][] ends = new double[levels.size()][values.length];
        Arrays.stream(ends).forEach(row -> Arrays.fill(row, Double.NaN));
        return ends;
    }

    /** Takes the interval at one place of each level's band for a cell of the row of statistics. */
    public void set(int cell, List<Band> bands, int place) {
        covered.set(cell);
        for (int level = 0; level < levels.size(); level++) {
            lower[level][cell] = bands.get(level).lower(place);
            upper[level][cell] = bands.get(level).upper(place);
        }
    }

    /** Reports the responses to the shock with this impact, as the one that stands for an identified set. */
    public void represent(LinearResponses responses, Matrix impact) {
        responses.scheme().represent(impact);
        double[] row = responses.scheme().statistics(analysis.subject().linearEstimate(), impact);
        IntStream.range(0, row.length).filter(responses::moves).forEach(cell -> values[cell] = row[cell]);
    }

    /** A response that depends neither on a shock's impact nor on the slopes, such as the one that sets a scale, is its own band. */
    public void keepFixed(List<LinearResponses> all) {
        LinearModel model = analysis.subject().linearEstimate();
        AppliedScheme scheme = all.get(0).scheme();
        double[] row = scheme.statistics(model, scheme.estimate().impact());
        double[] other = scheme.statistics(
                Coefficients.replace(model, Algebra.scaled(0.5, Coefficients.of(model)), model.covariance()),
                scheme.estimate().impact());
        List<Band> points =
                levels.stream().map(level -> new Band(level, values, values)).toList();
        analysis.statistics().stream()
                .filter(LinearResponses::holdsResponses)
                .filter(this::isCovered)
                .flatMapToInt(LinearResponses::cellsOf)
                .filter(cell -> all.stream().noneMatch(responses -> responses.moves(cell))
                        && LinearResponses.isZeroSum(row[cell], -other[cell], 0))
                .forEach(cell -> set(cell, points, cell));
    }

    private boolean isCovered(FittedAnalysis.Statistic statistic) {
        return LinearResponses.cellsOf(statistic).anyMatch(covered::get);
    }

    /** @param limit a sentence on what the method covers, and one on what to use for the rest */
    public Findings arrays(String limit, RunContext context) {
        Findings arrays = Findings.EMPTY;
        List<String> uncovered = new ArrayList<>();
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            UnaryOperator<double[]> own = row -> Arrays.copyOfRange(
                    row,
                    statistic.offset(),
                    statistic.offset() + statistic.estimate().size());
            if (isCovered(statistic)) {
                arrays = arrays.with(
                        statistic.path(),
                        statistic
                                .estimate()
                                .withValues(own.apply(values))
                                .withBands(IntStream.range(0, levels.size())
                                        .mapToObj(level -> new Band(
                                                levels.get(level), own.apply(lower[level]), own.apply(upper[level])))
                                        .toList()));
            }
            if (statistic.path().startsWith("outputs/")
                    && !LinearResponses.cellsOf(statistic).allMatch(covered::get)) {
                uncovered.add("'" + statistic.path() + "'");
            }
        }
        if (!uncovered.isEmpty()) {
            context.warn("no-bands", "It gives no bands for " + Names.list(uncovered) + ", or for a part. " + limit);
        }
        return arrays;
    }
}
