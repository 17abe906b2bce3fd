package org.svarkit.projections.panel;

import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.Response;

/**
 * One horizon of a panel projection.
 *
 * @param values [observation, the target, the impulse and then the controls]
 * @param places of each observation's date among the origins
 */
record WithinRegression(Matrix values, int[] units, int[] places, Origins origins) {
    private static final int MOST_SWEEPS = 10_000;

    /** The jackknife reports 2b − (b₁ + b₂)/2, with scores (2x̃ − x̃_half)·residual between the whole sample's (X̃'X̃)⁻¹. */
    Response response(PanelProjections.Options options, int hacLags) {
        boolean byDate = options.effects() == PanelProjections.Effects.UNIT_AND_DATE;
        Matrix within = demeaned(new int[units.length], byDate);
        SingleEquation whole = fit(within);
        double[] slopes = whole.coefficients();
        Matrix weighted = within;
        if (options.jackknife()) {
            int[] halves = halves();
            Matrix withinHalves = demeaned(halves, byDate);
            Dense.add(slopes, 1, whole.coefficients(), 0, slopes.length);
            for (int half : new int[] {0, 1}) {
                Matrix own = withinHalves.selectRows(IntStream.range(0, halves.length)
                        .filter(row -> halves[row] == half)
                        .toArray());
                Dense.add(slopes, -0.5, fit(own).coefficients(), 0, slopes.length);
            }
            weighted = Algebra.minus(Algebra.scaled(2, within), withinHalves);
        }
        Matrix hat = Algebra.times(regressors(weighted), Stacks.columns(whole.inverseGram(), 0));
        Matrix fitted = Algebra.times(regressors(within), Stacks.column(slopes));
        double[] scores = IntStream.range(0, units.length)
                .mapToDouble(row -> hat.get(row, 0) * (within.get(row, 0) - fitted.get(row, 0)))
                .toArray();
        double[] ofDates = sums(scores, places, origins.rows().length);
        return new Response(
                slopes[0], () -> ofDates, () -> Math.sqrt(variance(options.errors(), scores, ofDates, hacLags)));
    }

    private double variance(PanelProjections.Errors kind, double[] scores, double[] ofDates, int hacLags) {
        double[] ofUnits = sums(scores, units, units[units.length - 1] + 1);
        double byUnit = Subspaces.dot(ofUnits, ofUnits);
        double byDate = Subspaces.dot(ofDates, ofDates);
        double both = byUnit + byDate - Subspaces.dot(scores, scores);
        return switch (kind) {
            case DRISCOLL_KRAAY ->
                Projection.neweyWest(List.of(ofDates), hacLags).get(0, 0);
            case BY_UNIT -> byUnit;
            case BY_DATE -> byDate;
            // The difference can be negative in a small panel.
            case TWO_WAY -> both > 0 ? both : Math.max(byUnit, byDate);
        };
    }

    private static Matrix regressors(Matrix all) {
        return all.block(0, 1, all.rows(), all.columns() - 1);
    }

    private static SingleEquation fit(Matrix within) {
        try {
            return SingleEquation.leastSquares(within.column(0), regressors(within));
        } catch (NoSolutionException collinear) {
            throw new NoSolutionException(
                    "The fixed effects and the controls leave nothing of the impulse, as when a unit has hardly any dates. Use a shorter horizon or fewer lags; the jackknife needs twice the dates.");
        }
    }

    private static double[] sums(double[] values, int[] groups, int count) {
        double[] sums = new double[count];
        IntStream.range(0, values.length).forEach(row -> sums[groups[row]] += values[row]);
        return sums;
    }

    /** 0 up to each unit's median date, and 1 after it. */
    private int[] halves() {
        int[] halves = new int[units.length];
        IntStream.range(0, units.length)
                .boxed()
                .collect(Collectors.groupingBy(row -> units[row]))
                .values()
                .forEach(rows -> {
                    int[] dates = rows.stream()
                            .mapToInt(row -> origins.rows()[places[row]])
                            .sorted()
                            .toArray();
                    rows.forEach(
                            row -> halves[row] = origins.rows()[places[row]] > dates[(dates.length - 1) / 2] ? 1 : 0);
                });
        return halves;
    }

    /** Takes out the effects within each part. With gaps, the means of units and of dates are taken out in turn until none is left. */
    private Matrix demeaned(int[] parts, boolean byDate) {
        int[] ofUnit = IntStream.range(0, units.length)
                .map(row -> 2 * units[row] + parts[row])
                .toArray();
        int[] ofDate = IntStream.range(0, units.length)
                .map(row -> 2 * places[row] + parts[row])
                .toArray();
        double[][] columns = Dense.rows(values.transpose());
        for (double[] column : columns) {
            double size = removeMeans(column, ofUnit);
            for (int sweep = 0; byDate && sweep < MOST_SWEEPS; sweep++) {
                size = Math.max(size, removeMeans(column, ofDate));
                if (removeMeans(column, ofUnit) <= 1e-13 * size) {
                    break;
                }
            }
        }
        return Matrix.ofRows(columns).transpose();
    }

    /** @return the largest mean, in absolute value */
    private static double removeMeans(double[] column, int[] groups) {
        int count = Arrays.stream(groups).max().orElseThrow() + 1;
        double[] sums = sums(column, groups, count);
        int[] sizes = new int[count];
        Arrays.stream(groups).forEach(group -> sizes[group]++);
        double largest = 0;
        for (int row = 0; row < column.length; row++) {
            double mean = sums[groups[row]] / sizes[groups[row]];
            column[row] -= mean;
            largest = Math.max(largest, Math.abs(mean));
        }
        return largest;
    }
}
