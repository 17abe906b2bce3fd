package org.svarkit.statistical.criteria;

import java.util.Arrays;
import java.util.List;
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

    /** The cosine of 3°: shocks this near to each other are one solution. */
    private static final double SAME = 0.9986;

    @Override
    public Best search(LinearModel model, RunContext context) {
        Matrix white = white(model);
        int size = model.size();
        Optimum[] ends = new Optimum[starts];
        Optimum best = Starts.run(starts, context, "", (start, random) -> {
                    ends[start] = descend(
                            white,
                            start == 0 ? Matrix.identity(size) : StartingRotations.random(size, random),
                            0.4,
                            5e-3);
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
        return new Best(found(model, descend(white, rows, 0.02, 1e-6)), new Starts(best, starts, starts, near));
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
                        5e-3));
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

    /** @param start [shock, variable] */
    private Optimum descend(Matrix white, Matrix start, double firstAngle, double lastAngle) {
        double[][] rows = Dense.rows(start);
        double[][] shocks = Dense.rows(Algebra.times(start, white));
        double least = measure.of(shocks);
        for (double angle = firstAngle; angle > lastAngle; ) {
            double before = least;
            for (int first = 0; first < rows.length; first++) {
                for (int second = 0; second < first; second++) {
                    for (int sign = 1; sign >= -1; sign -= 2) {
                        double[][] turned = turned(shocks, first, second, sign * angle);
                        double value = measure.of(turned);
                        if (value < least - 1e-13) {
                            least = value;
                            shocks = turned;
                            rows = turned(rows, first, second, sign * angle);
                            break;
                        }
                    }
                }
            }
            angle /= least < before ? 1 : 2;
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
        context.inParallel(PERMUTATIONS, index -> {
            RandomGenerator random = context.random(starts + index);
            shuffled[index] = measure.of(Arrays.stream(series)
                    .map(shock -> Arrays.stream(CommonVolatility.ranks(
                                    random.doubles(shock.length).toArray()))
                            .map(rank -> shock[(int) rank - 1])
                            .toArray())
                    .toArray(double[][]::new));
        });
        return ShockCriterion.independence(found, shocks, context)
                .with("criterion", found.value())
                .with("criterion_at_cholesky", measure.of(Dense.rows(white(found.model()))))
                .with("independence_p_value", PValues.simulated(measure.of(series), shuffled));
    }
}
