package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.factors.panel.Components;
import org.svarkit.factors.panel.Eigenpairs;
import org.svarkit.factors.panel.Gaps;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.lanes.LanePanel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;

/**
 * The first step of a FAVAR (Kilian and Lütkepohl 2017, section 16.2.1). Every factor is a weighted sum of the series,
 * so all regressions among them follow from one covariance matrix. The variables are the factors, the observed series,
 * and then the fast factors.
 *
 * @param slow the positions of the series that do not respond to the observed ones on impact
 * @param incomplete those of the series with gaps
 */
record ComponentFactors(
        int size, int factors, int fastFactors, Purge purge, int[] slow, int[] incomplete, boolean standardise)
        implements Factors.Extraction {
    private static final int MOST_ROUNDS = 5000;
    private static final double TOLERANCE = 1e-10;

    /**
     * All that the estimate needs of a panel.
     *
     * @param sums gives for vectors of weights on the series their centred sums, [sum][date]
     */
    record Moments(double[][] covariance, UnaryOperator<double[][]> sums) {}

    @Override
    public Factors of(double[][] rows) {
        return of(rows, new LanePanel(rows.length, rows[0].length));
    }

    @Override
    public Factors.Extraction forOneThread(int dates, int width) {
        LanePanel lanes = new LanePanel(dates, width);
        return rows -> of(rows, lanes);
    }

    private Factors of(double[][] rows, LanePanel lanes) {
        int width = rows[0].length;
        double[][] filled = incomplete.length == 0
                ? rows
                : Gaps.filled(rows, size, factors + fastFactors + width - size, () -> lanes);
        Factors found = of(
                new Moments(
                        lanes.load(filled).covariance(),
                        weights -> Dense.rows(lanes.combine(weights).transpose())),
                Matrix.of(rows.length, width - size, (t, m) -> rows[t][size + m]));
        return new Factors(
                found.values(),
                new Measurement(withoutFilledValues(found.measurement().loadings(), rows, found.values())),
                Optional.empty(),
                found.details());
    }

    /** @param series the observed ones, [date, series] */
    Factors of(Moments moments, Matrix series) {
        double[][] covariance = moments.covariance();
        int width = covariance.length;
        int dates = series.rows();
        double[] scales = Components.scales(covariance, standardise);
        int[] all = IntStream.range(0, size).toArray();
        double[][] observed = Dense.rows(Matrix.of(width - size, width, (m, i) -> i == size + m ? 1 : 0));
        double[][] first = Components.among(covariance, scales, fastFactors > 0 ? slow : all, factors)
                .vectors();
        double[][] last = Components.among(
                        covariance,
                        scales,
                        fastFactors == 0
                                ? new int[0]
                                : Arrays.stream(all)
                                        .filter(i -> Arrays.binarySearch(slow, i) < 0)
                                        .toArray(),
                        fastFactors)
                .vectors();
        Findings details = Findings.EMPTY;
        if (purge == Purge.SLOW) {
            double[][] onSlow = regress(
                    covariance,
                    join(Components.among(covariance, scales, slow, factors).vectors(), observed));
            for (int k = 0; k < factors; k++) {
                for (int m = 0; m < observed.length; m++) {
                    first[k][size + m] -= Vectors.dot(first[k], onSlow[factors + m]);
                }
            }
        } else if (purge == Purge.ITERATED) {
            details = iterate(covariance, scales, first, observed);
        }
        double[][] latent = moments.sums().apply(join(first, last));
        double[][] columns = new double[latent.length + observed.length][];
        Arrays.setAll(
                columns,
                j -> j < factors
                        ? latent[j]
                        : j < factors + observed.length ? series.column(j - factors) : latent[j - observed.length]);
        Matrix values = Vectors.ofColumns(columns, dates);
        Matrix loadings = Vectors.ofColumns(regress(covariance, join(join(first, observed), last)), size);
        return new Factors(values, new Measurement(loadings), Optional.empty(), details);
    }

    /** Boivin and Giannoni (2009): the components of what the observed series leave, again and again. Replaces the weights. */
    private Findings iterate(double[][] covariance, double[] scales, double[][] weights, double[][] observed) {
        int[] all = IntStream.range(0, size).toArray();
        Matrix whole = Matrix.ofRows(covariance);
        Matrix shared = whole.block(0, size, size, observed.length);
        Matrix own = whole.block(size, size, observed.length, observed.length);
        List<Double> left = new ArrayList<>();
        do {
            Matrix slopes = Vectors.ofColumns(regress(covariance, join(weights, observed)), size)
                    .block(0, factors, size, observed.length);
            Matrix half = Algebra.times(
                    Algebra.minus(shared, Algebra.scaled(0.5, Algebra.times(slopes, own))), slopes.transpose());
            double[][] rest =
                    Dense.rows(Matrix.of(size, size, (i, j) -> covariance[i][j] - (half.get(i, j) + half.get(j, i))));
            Eigenpairs pairs = Components.among(rest, scales, all, factors);
            for (int k = 0; k < factors; k++) {
                System.arraycopy(pairs.vectors()[k], 0, weights[k], 0, size);
                for (int m = 0; m < observed.length; m++) {
                    weights[k][size + m] = -Vectors.dot(pairs.vectors()[k], slopes.column(m));
                }
            }
            left.add((Arrays.stream(all)
                                    .mapToDouble(i -> rest[i][i] / (scales[i] * scales[i]))
                                    .sum()
                            - Arrays.stream(pairs.values()).sum())
                    / size);
        } while (left.size() < 2
                || (left.size() < MOST_ROUNDS
                        && left.get(left.size() - 2) - left.get(left.size() - 1) > TOLERANCE * left.get(0)));
        return Findings.EMPTY
                .with("converged", left.size() < MOST_ROUNDS)
                .with(
                        "idiosyncratic_variance_path",
                        LabelledArray.of(
                                        left.stream()
                                                .mapToDouble(value -> value)
                                                .toArray(),
                                        Axis.range("iteration", 1, left.size()))
                                .shownAs(Chart.NONE, "Mean idiosyncratic variance"));
    }

    /** [regressor][series]: every series on these weighted sums and a constant. */
    private static double[][] regress(double[][] covariance, double[][] weights) {
        int count = weights.length;
        double[][] system = new double[count][count + covariance.length];
        for (int a = 0; a < count; a++) {
            double[] cross = Vectors.weightedSum(covariance, weights[a]);
            System.arraycopy(cross, 0, system[a], count, cross.length);
            for (int b = a; b < count; b++) {
                system[a][b] = Vectors.dot(cross, weights[b]);
            }
        }
        Vectors.solveInPlace(system);
        Arrays.setAll(system, a -> Arrays.copyOfRange(system[a], count, system[a].length));
        return system;
    }

    /** A filled-in value says nothing about its series' loadings. */
    private Matrix withoutFilledValues(Matrix loadings, double[][] rows, Matrix values) {
        if (incomplete.length == 0) {
            return loadings;
        }

        Matrix own = Measurement.regress(
                        Arrays.stream(incomplete)
                                .mapToObj(i -> Arrays.stream(rows)
                                        .mapToDouble(row -> row[i])
                                        .toArray())
                                .toArray(double[][]::new),
                        values,
                        0)
                .loadings();
        double[][] all = Dense.rows(loadings);
        IntStream.range(0, incomplete.length).forEach(k -> all[incomplete[k]] = own.row(k));
        return Matrix.ofRows(all);
    }

    private static double[][] join(double[][] first, double[][] second) {
        return Stream.concat(Arrays.stream(first), Arrays.stream(second)).toArray(double[][]::new);
    }
}
