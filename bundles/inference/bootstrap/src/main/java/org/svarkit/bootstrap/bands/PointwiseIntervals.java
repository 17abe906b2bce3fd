package org.svarkit.bootstrap.bands;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.special.Erf;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.bootstrap.replicates.RowRegression;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.statistics.Bands;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.numerics.uncertainty.NormalPerturbation;

/** Bands for each cell on its own (Kilian and Lütkepohl 2017, section 12.2.6). */
public final class PointwiseIntervals {
    private final FittedAnalysis analysis;
    private final Draws draws;
    private final BandLayout layout;
    private final BootstrapOptions options;
    private final RunContext context;

    private record Accelerations(double[] values) {}

    private record DeltaErrors(double[] values) {}

    public PointwiseIntervals(
            FittedAnalysis analysis, Draws draws, BandLayout layout, BootstrapOptions options, RunContext context) {
        this.analysis = analysis;
        this.draws = draws;
        this.layout = layout;
        this.options = options;
        this.context = context;
    }

    public Findings of(FittedAnalysis.Statistic statistic) {
        LabelledArray estimate = statistic.estimate();
        Interval interval = options.interval();
        if (interval == Interval.PERCENTILE
                || interval.isJoint()
                || layout.predictive().contains(statistic.path())) {
            return Findings.of(
                    statistic.path(),
                    estimate.withBands(Bands.equalTailed(draws, statistic, options.levels(), context)));
        }
        int offset = statistic.offset();
        int width = layout.centre().length;
        double[] errors = interval.isStudentised() && options.innerDraws() == 0
                ? Arrays.copyOfRange(
                        context.once(
                                        DeltaErrors.class,
                                        () -> new DeltaErrors(DeltaMethod.standardErrors(
                                                NormalPerturbation.of(
                                                        analysis.subject().linearEstimate()),
                                                width,
                                                analysis::evaluate,
                                                context)))
                                .values(),
                        offset,
                        offset + estimate.size())
                : Bands.perCell(
                        draws,
                        offset,
                        estimate.size(),
                        1,
                        () -> (cell, values) -> new double[] {deviation(values)},
                        context)[0];
        double[] accelerations = interval == Interval.BCA
                ? context.once(Accelerations.class, this::accelerations).values()
                : new double[width];
        double[][] ends = Bands.perCell(
                draws,
                offset + (interval.isStudentised() ? width : 0),
                estimate.size(),
                2 * options.levels().size(),
                () -> (cell, values) -> {
                    if (interval == Interval.SYMMETRIC_T) {
                        Arrays.setAll(values, draw -> Math.abs(values[draw]));
                    }
                    Arrays.sort(values);
                    return options.levels().stream()
                            .flatMapToDouble(level -> Arrays.stream(ends(
                                    interval,
                                    level,
                                    values,
                                    layout.centre()[offset + cell],
                                    errors[cell],
                                    accelerations[offset + cell])))
                            .toArray();
                },
                context);
        List<Band> bands = IntStream.range(0, options.levels().size())
                .mapToObj(i -> new Band(options.levels().get(i), ends[2 * i], ends[2 * i + 1]))
                .toList();
        return Findings.of(statistic.path(), estimate.withBands(bands))
                .with(
                        statistic.path() + "_standard_error",
                        estimate.withValues(errors).shownAs(Chart.NONE, "Standard errors"));
    }

    /** @param sorted the draws, or for a percentile-t interval their t-statistics */
    public static double[] ends(
            Interval interval, double level, double[] sorted, double centre, double error, double acceleration) {
        double low = Quantiles.ofSorted(sorted, (1 - level) / 2);
        double high = Quantiles.ofSorted(sorted, (1 + level) / 2);
        double z = PValues.normalWidth(level);
        return switch (interval) {
            case HALL -> new double[] {2 * centre - high, 2 * centre - low};
            case STANDARD_ERROR -> new double[] {centre - z * error, centre + z * error};
            case PERCENTILE_T -> new double[] {centre - high * error, centre - low * error};
            case SYMMETRIC_T ->
                new double[] {
                    centre - Quantiles.ofSorted(sorted, level) * error,
                    centre + Quantiles.ofSorted(sorted, level) * error
                };
            case BC, BCA -> {
                // Ties count half, and the share stays half a draw away from 0 and 1.
                double below = Arrays.stream(sorted)
                        .map(value -> value < centre ? 1 : value == centre ? 0.5 : 0)
                        .sum();
                double bias = Math.sqrt(2)
                        * Erf.erfInv(2 * Math.max(0.5, Math.min(sorted.length - 0.5, below)) / sorted.length - 1);
                yield Arrays.stream(new double[] {bias - z, bias + z})
                        .map(shifted -> acceleration * shifted < 1
                                ? bias + shifted / (1 - acceleration * shifted)
                                : Math.copySign(Double.POSITIVE_INFINITY, shifted))
                        .map(quantile -> Quantiles.ofSorted(sorted, Erf.erfc(-quantile / Math.sqrt(2)) / 2))
                        .toArray();
            }
            default -> new double[] {low, high};
        };
    }

    /** Efron's (1987) acceleration, from the skewness of the estimates that each leave some observations out. */
    private Accelerations accelerations() {
        LinearModel model = analysis.subject().linearEstimate();
        RowRegression rows = new RowRegression(model);
        int length = options.jackknifeLength();
        if (4L * length > rows.freeRows()) {
            throw new InputException("jackknife_length", "it leaves fewer than four blocks. Use a shorter one.");
        }
        double[][] estimates = new double[rows.freeRows() / length][];
        context.inParallel(
                estimates.length, block -> estimates[block] = analysis.evaluate(rows.without(block * length, length)));
        Matrix gaps = Algebra.centred(Matrix.ofRows(estimates));
        return new Accelerations(IntStream.range(0, gaps.columns())
                .mapToDouble(cell -> {
                    double squares = Arrays.stream(gaps.column(cell))
                            .map(gap -> gap * gap)
                            .sum();
                    return squares > 0
                            ? -Arrays.stream(gaps.column(cell))
                                            .map(gap -> gap * gap * gap)
                                            .sum()
                                    / (6 * Math.pow(squares, 1.5))
                            : 0;
                })
                .toArray());
    }

    public static double[] deviations(List<double[]> rows) {
        Matrix all = Matrix.ofRows(rows.toArray(double[][]::new));
        return IntStream.range(0, all.columns())
                .mapToDouble(cell -> deviation(all.column(cell)))
                .toArray();
    }

    static double deviation(double[] values) {
        double mean = 0;
        for (double value : values) {
            mean += (value - values[0]) / values.length;
        }
        double squares = 0;
        for (double value : values) {
            squares += (value - values[0] - mean) * (value - values[0] - mean);
        }
        return Math.sqrt(squares / Math.max(1, values.length - 1));
    }
}
