package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.statistical.labels.CommonVolatility;
import org.svarkit.statistical.likelihood.StartingRotations;

/**
 * The rotation of the Cholesky factor whose shocks are least dependent (Herwartz 2018). The measures have kinks or
 * steps, so the search turns one pair of shocks at a time, by ever smaller Givens angles.
 */
public record LeastDependent(DependenceMeasure measure, int starts) implements ShockCriterion {
    private static final int PERMUTATIONS = 199;

    /** A measure takes time in the square of the dates, so the many first searches see at most this many, evenly spaced. */
    private static final int MOST_DATES_OF_A_START = 600;

    /** The cosine of 3°: shocks this near to each other are one solution. */
    private static final double SAME = 0.9986;

    private static final BiConsumer<Integer, Integer> SILENT = (done, total) -> {};

    @Override
    public Best search(LinearModel model, RunContext context) {
        Matrix white = white(model);
        int size = model.size();
        int dates = Math.min(white.columns(), MOST_DATES_OF_A_START);
        Matrix some = Matrix.of(size, dates, (i, t) -> white.get(i, (int) ((long) t * white.columns() / dates)));
        Optimum[] ends = new Optimum[starts];
        Optimum best = Starts.run(starts, context, "", (start, random) -> {
                    ends[start] = descend(
                            some,
                            start == 0 ? Matrix.identity(size) : StartingRotations.random(size, random),
                            0.4,
                            5e-3,
                            SILENT);
                    return ends[start];
                })
                .best();
        Matrix rows = Matrix.rowMajor(size, size, best.point());
        int near = (int) Arrays.stream(ends)
                .map(end -> Algebra.times(
                        rows, Matrix.rowMajor(size, size, end.point()).transpose()))
                .filter(cosines ->
                        IntStream.range(0, size).allMatch(k -> Algebra.maxAbs(cosines.block(k, 0, 1, size)) > SAME))
                .count();
        Optimum end = descend(
                white,
                rows,
                dates < white.columns() ? 0.08 : 0.02,
                1e-6,
                (done, total) -> context.progress("rotation", done, total));
        return new Best(found(model, end), new Starts(best, starts, starts, near));
    }

    @Override
    public Found refine(LinearModel model, Matrix impact) {
        return found(
                model,
                descend(
                        white(model),
                        StartingRotations.nearest(
                                        Cholesky.ofResiduals(model.covariance()).whiten(impact))
                                .transpose(),
                        0.4,
                        5e-3,
                        SILENT));
    }

    @Override
    public LocalCriterion around(LinearModel model, Matrix impact) {
        Matrix white = white(model);
        Function<double[], Matrix> rotations = LocalCriterion.rotations(model, impact);
        return LocalCriterion.ofRotations(
                LocalCriterion.Kind.ROUGH,
                model,
                rotations,
                (angles, unused) -> -measure.of(Dense.rows(Algebra.times(rotations.apply(angles), white))),
                value -> -value);
    }

    private static Matrix white(LinearModel model) {
        return Cholesky.ofResiduals(model.covariance())
                .whiten(model.regression().residuals().transpose());
    }

    private static Found found(LinearModel model, Optimum end) {
        Matrix rotation =
                Matrix.rowMajor(model.size(), model.size(), end.point()).transpose();
        return Found.independent(
                model, Algebra.times(Cholesky.ofResiduals(model.covariance()).lower(), rotation), -end.value());
    }

    /**
     * @param start [shock, variable]
     * @param progress told how often the angle has been halved, of how many times
     */
    private Optimum descend(
            Matrix white, Matrix start, double firstAngle, double lastAngle, BiConsumer<Integer, Integer> progress) {
        double[][] rows = Dense.rows(start);
        double[][] shocks = Dense.rows(Algebra.times(start, white));
        double[] terms = measure.terms(shocks);
        double least = Arrays.stream(terms).sum();
        for (double angle = firstAngle; angle > lastAngle; ) {
            double before = least;
            for (int first = 0; first < rows.length; first++) {
                for (int second = 0; second < first; second++) {
                    for (int sign = 1; sign >= -1; sign -= 2) {
                        double[][] turned = turned(shocks, first, second, sign * angle);
                        double[] trial = measure.turnedTerms(turned, terms, first, second);
                        double value = Arrays.stream(trial).sum();
                        if (value < least - 1e-13) {
                            least = value;
                            terms = trial;
                            shocks = turned;
                            rows = turned(rows, first, second, sign * angle);
                            break;
                        }
                    }
                }
            }
            angle /= least < before ? 1 : 2;
            progress.accept(Math.getExponent(firstAngle / angle), Math.getExponent(firstAngle / lastAngle) + 1);
        }
        return new Optimum(Matrix.ofRows(rows).toArray(), -least, true);
    }

    private static double[][] turned(double[][] rows, int first, int second, double angle) {
        double cosine = Math.cos(angle);
        double sine = Math.sin(angle);
        double[][] turned = rows.clone();
        turned[first] = IntStream.range(0, rows[0].length)
                .mapToDouble(t -> cosine * rows[first][t] - sine * rows[second][t])
                .toArray();
        turned[second] = IntStream.range(0, rows[0].length)
                .mapToDouble(t -> sine * rows[first][t] + cosine * rows[second][t])
                .toArray();
        return turned;
    }

    /** The p-value shuffles each shock's dates. It ignores that the rotation was chosen to look independent, so it is too large. */
    @Override
    public Findings report(Found found, List<String> shocks, RunContext context) {
        double[][] series = found.shocks();
        double[] shuffled = new double[PERMUTATIONS];
        int[] done = {0};
        context.inParallel(PERMUTATIONS, index -> {
            RandomGenerator random = context.random(starts + index);
            shuffled[index] = measure.of(Arrays.stream(series)
                    .map(shock -> Arrays.stream(CommonVolatility.ranks(
                                    random.doubles(shock.length).toArray()))
                            .map(rank -> shock[(int) rank - 1])
                            .toArray())
                    .toArray(double[][]::new));
            synchronized (done) {
                context.progress("permutations", ++done[0], PERMUTATIONS);
            }
        });
        return ShockCriterion.independence(found, shocks, context)
                .with("criterion", found.value())
                .with("criterion_at_cholesky", measure.of(Dense.rows(white(found.model()))))
                .with("independence_p_value", PValues.simulated(measure.of(series), shuffled));
    }
}
