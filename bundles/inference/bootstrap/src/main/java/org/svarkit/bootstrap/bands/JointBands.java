package org.svarkit.bootstrap.bands;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.Quantiles;

/** Bands that hold many cells at once (Kilian and Lütkepohl 2017, section 12.11.1). Cells that they do not cover get none. */
public record JointBands(Draws draws, BandLayout layout, BootstrapOptions options, RunContext context) {

    /** @param members the draws in the joint set of each level */
    public record Result(Findings findings, List<int[]> members) {}

    /** A joint set at one level: the ends for each covered cell, and the draws that belong to it. */
    private record Region(List<double[]> ends, int[] members) {}

    public Result of(FittedAnalysis.Statistic statistic) {
        int[] cells = layout.cells(statistic);
        double[][] values = Arrays.stream(cells)
                .mapToObj(cell -> column(statistic.offset() + cell))
                .toArray(double[][]::new);
        double[] centre = Arrays.stream(cells)
                .mapToDouble(cell -> layout.centre()[statistic.offset() + cell])
                .toArray();
        String path = statistic.path();
        Findings findings = Findings.EMPTY.with(path + "_jointly_covered", cells.length);
        Function<Double, Region> regionAt;
        if (options.interval() == Interval.WALD_RESPONSES) {
            Matrix byDraw = Matrix.of(draws.count(), cells.length, (draw, j) -> values[j][draw]);
            List<double[]> rows =
                    IntStream.range(0, draws.count()).mapToObj(byDraw::row).toList();
            WaldDistances wald =
                    new WaldDistances(IntStream.range(0, cells.length).toArray(), centre, rows);
            double[] nested = column(layout.centre().length + layout.rank(statistic));
            double[] distances = rows.stream().mapToDouble(wald::of).toArray();
            regionAt = level -> envelope(values, distances, quantile(nested, level));
            double observed = wald.of(hypothesis(cells.length));
            findings = findings.with(path + "_wald_statistic", observed)
                    .with(path + "_wald_p_value", PValues.simulated(observed, nested));
        } else {
            regionAt = regions(values, centre);
        }
        List<Region> regions = options.levels().stream().map(regionAt).toList();
        List<Band> bands = new ArrayList<>();
        for (Region region : regions) {
            double[][] ends = new double[2][statistic.estimate().size()];
            for (int side = 0; side < 2; side++) {
                Arrays.fill(ends[side], Double.NaN);
                fillFixed(ends[side], statistic);
                for (int j = 0; j < cells.length; j++) {
                    ends[side][cells[j]] = region.ends().get(j)[side];
                }
            }
            bands.add(new Band(options.levels().get(bands.size()), ends[0], ends[1]));
        }
        LabelledArray.Display display = statistic.estimate().display();
        LabelledArray banded = statistic
                .estimate()
                .withBands(bands)
                .shownAs(new LabelledArray.Display(
                        display.chart(), display.title() + ", with joint bands", display.overlay()));
        return new Result(
                findings.with(path, banded),
                regions.stream().map(Region::members).toList());
    }

    private Function<Double, Region> regions(double[][] values, double[] centre) {
        if (options.interval() == Interval.WALD) {
            double[] distances = column(layout.centre().length);
            return level -> envelope(values, distances, quantile(distances, level));
        }
        double[][] sorted = Arrays.stream(values)
                .map(cell -> Arrays.stream(cell).sorted().toArray())
                .toArray(double[][]::new);
        if (options.interval() == Interval.BONFERRONI) {
            if (draws.count() * (1 - options.widest()) < 2.0 * values.length) {
                context.warn(
                        "few-draws",
                        "A Bonferroni band over " + values.length + " cells rests on the extremes of " + draws.count()
                                + " draws, and covers less than it claims. Use at least "
                                + Math.round(2 * values.length / (1 - options.widest()))
                                + " draws, or the interval sup-t.");
            }
            return level -> new Region(
                    Arrays.stream(sorted)
                            .map(cell -> PointwiseIntervals.ends(
                                    Interval.PERCENTILE, 1 - (1 - level) / values.length, cell, 0, 0, 0))
                            .toList(),
                    all());
        }
        if (options.interval() == Interval.SUP_T) {
            double[] errors = Arrays.stream(values)
                    .mapToDouble(PointwiseIntervals::deviation)
                    .toArray();
            double[] largest =
                    largestOverCells(values.length, (j, draw) -> Math.abs(values[j][draw] - centre[j]) / errors[j]);
            return level -> {
                double multiple = quantile(largest, level);
                return new Region(
                        IntStream.range(0, values.length)
                                .mapToObj(j ->
                                        new double[] {centre[j] - multiple * errors[j], centre[j] + multiple * errors[j]
                                        })
                                .toList(),
                        all());
            };
        }
        // How far a draw's most extreme cell lies from the middle rank.
        double middle = (draws.count() - 1) / 2.0;
        double[] extremes = largestOverCells(
                values.length, (j, draw) -> Math.abs(Arrays.binarySearch(sorted[j], values[j][draw]) - middle));
        return level -> {
            int rank = (int) Math.floor(middle
                    - Arrays.stream(extremes).sorted().toArray()[(int) Math.ceil(level * draws.count()) - 1]);
            return new Region(
                    Arrays.stream(sorted)
                            .map(cell -> new double[] {cell[rank], cell[cell.length - 1 - rank]})
                            .toList(),
                    all());
        };
    }

    private double[] largestOverCells(int cells, Matrix.Element measure) {
        return IntStream.range(0, draws.count())
                .mapToDouble(draw -> IntStream.range(0, cells)
                        .mapToDouble(j -> measure.at(j, draw))
                        .max()
                        .orElse(0))
                .toArray();
    }

    private Region envelope(double[][] values, double[] distances, double critical) {
        int[] members = IntStream.range(0, distances.length)
                .filter(draw -> distances[draw] <= critical)
                .toArray();
        return new Region(
                Arrays.stream(values)
                        .map(cell -> new double[] {
                            Arrays.stream(members)
                                    .mapToDouble(draw -> cell[draw])
                                    .min()
                                    .orElse(Double.NaN),
                            Arrays.stream(members)
                                    .mapToDouble(draw -> cell[draw])
                                    .max()
                                    .orElse(Double.NaN)
                        })
                        .toList(),
                members);
    }

    /** A cell that no draw moves is its own band. */
    private void fillFixed(double[] ends, FittedAnalysis.Statistic statistic) {
        double[] first = draws.row(0);
        for (int cell = 0; cell < ends.length; cell++) {
            double value = statistic.estimate().value(cell);
            ends[cell] =
                    Math.abs(first[statistic.offset() + cell] - value) <= 1e-12 * Math.abs(value) ? value : ends[cell];
        }
    }

    private double[] hypothesis(int count) {
        double[] values = options.hypothesis()
                .map(list -> list.stream().mapToDouble(Double::doubleValue).toArray())
                .orElse(new double[count]);
        if (values.length != count) {
            throw new InputException(
                    "hypothesis",
                    "give " + count + " values, one for each covered response that is not fixed by construction.");
        }
        return values;
    }

    private double[] column(int place) {
        double[][] one = new double[1][draws.count()];
        draws.copyCells(place, one);
        return one[0];
    }

    private int[] all() {
        return IntStream.range(0, draws.count()).toArray();
    }

    private static double quantile(double[] values, double probability) {
        return new Quantiles(values.length, probability).of(values)[0];
    }
}
