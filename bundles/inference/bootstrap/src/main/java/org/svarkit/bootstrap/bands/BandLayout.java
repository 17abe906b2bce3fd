package org.svarkit.bootstrap.bands;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Either;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/**
 * What the bands are built around, and which cells a joint band covers.
 *
 * @param centre the statistics of the generating model: the truth of the bootstrap's world
 * @param predictive the statistics that add random errors of their own, as forecasts do; only quantiles serve those
 * @param covered for each jointly covered statistic, its cells, less those that are fixed by construction
 */
public record BandLayout(
        double[] centre,
        Set<String> predictive,
        Map<String, int[]> covered,
        List<FittedAnalysis.Statistic> statistics) {
    public static final String CENTRE = "centre";
    public static final String COVERED = "covered";

    /** Quantiles need neither a centre nor a choice of cells. */
    public static BandLayout plain(FittedAnalysis analysis) {
        return new BandLayout(new double[0], Set.of(), Map.of(), analysis.statistics());
    }

    public static BandLayout of(FittedAnalysis analysis, LinearModel generator, BootstrapOptions options) {
        return of(analysis, generator, () -> nudged(analysis.subject().linearEstimate()), options);
    }

    /** @param replicate any one; a cell that does not move with it is fixed by construction */
    public static BandLayout of(
            FittedAnalysis analysis, Model generator, Supplier<Model> replicate, BootstrapOptions options) {
        if (options.interval() == Interval.PERCENTILE) {
            return plain(analysis);
        }
        double[] again = analysis.evaluate(analysis.subject().estimate().orElseThrow());
        double[] moved = options.interval().isJoint() ? analysis.evaluate(replicate.get()) : again;
        Set<String> predictive = new HashSet<>();
        Map<String, int[]> covered = new LinkedHashMap<>();
        for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
            LabelledArray estimate = statistic.estimate();
            int offset = statistic.offset();
            if (statistic.isRandom(again)) {
                predictive.add(statistic.path());
            } else if (options.interval().isJoint()
                    && statistic.path().startsWith("outputs/")
                    && hasAxes(estimate, options.joint().keySet())) {
                covered.put(
                        statistic.path(),
                        selected(estimate, options.joint())
                                .filter(cell -> Math.abs(moved[offset + cell] - again[offset + cell])
                                        > 1e-12 * pathScale(estimate, cell))
                                .toArray());
            }
        }
        if (options.interval().isJoint() && covered.isEmpty()) {
            throw new InputException(
                    "joint",
                    "no output has bands along all of the axes named here. Ask for one such as 'responses', with its axes variable, shock and horizon.");
        }
        return new BandLayout(analysis.evaluate(generator), predictive, covered, analysis.statistics());
    }

    public boolean isJoint(FittedAnalysis.Statistic statistic) {
        return covered.containsKey(statistic.path());
    }

    int[] cells(FittedAnalysis.Statistic statistic) {
        return Objects.requireNonNull(covered.get(statistic.path()));
    }

    /** The place of a covered statistic among the others. */
    int rank(FittedAnalysis.Statistic statistic) {
        return List.copyOf(covered.keySet()).indexOf(statistic.path());
    }

    /** What the sampler needs: the centre, and each covered statistic's places in a row. */
    public Findings parameters() {
        Findings parameters = Findings.of(CENTRE, vector(centre)).with(COVERED, Findings.EMPTY);
        for (FittedAnalysis.Statistic statistic : statistics) {
            if (isJoint(statistic)) {
                parameters = parameters.with(
                        COVERED + "/" + rank(statistic),
                        vector(Arrays.stream(cells(statistic))
                                .mapToDouble(cell -> statistic.offset() + cell)
                                .toArray()));
            }
        }
        return parameters;
    }

    private static LabelledArray vector(double[] values) {
        return LabelledArray.of(values, Axis.range("cell", 1, values.length));
    }

    private static boolean hasAxes(LabelledArray array, Set<String> names) {
        return array.axes().stream().map(Axis::name).toList().containsAll(names);
    }

    private static IntStream selected(LabelledArray array, Map<String, List<Either<String, Integer>>> joint) {
        List<Set<String>> wanted = array.axes().stream()
                .map(axis -> {
                    Stream<?> labels = joint.containsKey(axis.name())
                            ? joint.get(axis.name()).stream()
                                    .map(label -> label.<Object>map(word -> word, number -> number))
                            : axis.labels().stream();
                    return labels.map(label -> axis.label(axis.indexOf(label))).collect(Collectors.toSet());
                })
                .toList();
        return IntStream.range(0, array.size()).filter(cell -> {
            List<String> labels = array.labels(cell);
            return IntStream.range(0, labels.size())
                    .allMatch(axis -> wanted.get(axis).contains(labels.get(axis)));
        });
    }

    /** The largest value along a cell's path, which has the cell's units. */
    private static double pathScale(LabelledArray array, int cell) {
        int length = array.axes().get(array.axes().size() - 1).size();
        return IntStream.range(0, length)
                .mapToDouble(step -> Math.abs(array.value(cell / length * length + step)))
                .max()
                .orElse(0);
    }

    /** One replicate of the model. */
    private static LinearModel nudged(LinearModel model) {
        Matrix first = model.sample().values().block(0, 0, model.sample().initialRows(), model.size());
        return SamplingTheory.refit(model)
                .fit(model.simulate(ErrorDraws.independent(model, false).draw(first, new SplittableRandom(1))));
    }
}
