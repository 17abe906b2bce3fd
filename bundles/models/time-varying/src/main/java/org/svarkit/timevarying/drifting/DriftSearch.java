package org.svarkit.timevarying.drifting;

import java.util.Arrays;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.optimise.Peaks;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The drift's covariance Q = R·diag(λ)·R', and the λ at which the likelihood is highest. R is triangular and makes the drifting
 * regressors orthonormal, so a later part moves only what the earlier ones leave: slopes turn about the means of the data, whatever
 * their origin. An array of λ is indexed by {@link DriftingVar.Part}.
 */
final class DriftSearch {
    static final double MOST_LOG = 2;
    private static final double LEAST_LOG = -16;
    private static final int MOST_ROUNDS = 30;
    private static final double LEAST_GAIN = 1e-4;

    private final DriftingVar.Options options;
    /** R, [regressor, direction], and the part of each direction. */
    private final Matrix root;

    private final List<DriftingVar.Part> parts;

    DriftSearch(DriftingVar.Options options, Sample sample) {
        this.options = options;
        Matrix all = LagRegression.rawRegressors(sample, options.dynamics().lags());
        int[] drifting = options.drifting(sample);
        root = Algebra.times(
                Stacks.columns(Matrix.identity(all.columns()), drifting),
                LeastSquares.orthonormalising(Stacks.columns(all, drifting)));
        parts = Arrays.stream(drifting)
                .mapToObj(j -> DriftingVar.Part.of(sample, j))
                .toList();
    }

    static double[] common(double drift) {
        double[] drifts = new double[DriftingVar.Part.values().length];
        Arrays.fill(drifts, drift);
        return drifts;
    }

    /** Those that drift. */
    List<DriftingVar.Part> parts() {
        return parts.stream().distinct().toList();
    }

    /** F with Q = FF'. */
    Matrix factor(double[] drifts) {
        return Matrix.of(
                root.rows(),
                root.columns(),
                (i, j) -> root.get(i, j) * Math.sqrt(drifts[parts.get(j).ordinal()]));
    }

    DriftFilter filter(Sample sample, double[] drifts) {
        Matrix factor = factor(drifts);
        return new DriftFilter(
                LagRegression.rawRegressors(sample, options.dynamics().lags()),
                LagRegression.rawTargets(sample),
                Algebra.times(factor, factor.transpose()),
                options.persistence());
    }

    /** What the options give, and the best of what they leave open. */
    double[] chosen(Sample sample) {
        return options.drift()
                .map(given -> given.map(DriftSearch::common, each -> bestByPart(sample, each)))
                .orElseGet(() -> best(sample));
    }

    /** Whatever numbers the options give. */
    double[] best(Sample sample) {
        return options.byPart().isPresent()
                ? bestByPart(sample, DriftingVar.Drifts.ESTIMATED)
                : bestAlong(sample, DriftSearch::common);
    }

    /** From the best common λ of the open parts, each in turn until the likelihood stops rising. */
    private double[] bestByPart(Sample sample, DriftingVar.Drifts given) {
        List<DriftingVar.Part> open =
                parts().stream().filter(part -> given.of(part).isEmpty()).toList();
        DoubleFunction<double[]> filled = drift -> Stream.of(DriftingVar.Part.values())
                .mapToDouble(part -> given.of(part).orElse(drift))
                .toArray();
        double[] drifts = open.isEmpty() ? filled.apply(0) : bestAlong(sample, filled);
        double height = filter(sample, drifts).logLikelihood();
        double before = Double.NEGATIVE_INFINITY;
        for (int round = 0; open.size() > 1 && round < MOST_ROUNDS && height > before + LEAST_GAIN; round++) {
            before = height;
            for (DriftingVar.Part part : open) {
                double[] held = drifts;
                double[] moved = bestAlong(sample, drift -> {
                    double[] trial = held.clone();
                    trial[part.ordinal()] = drift;
                    return trial;
                });
                double reached = filter(sample, moved).logLikelihood();
                drifts = reached > height ? moved : drifts;
                height = Math.max(height, reached);
            }
        }
        return drifts;
    }

    private double[] bestAlong(Sample sample, DoubleFunction<double[]> line) {
        DoubleUnaryOperator height = drift -> filter(sample, line.apply(drift)).logLikelihood();
        double best = Math.exp(Peaks.onInterval(log -> height.applyAsDouble(Math.exp(log)), LEAST_LOG, MOST_LOG));
        return line.apply(height.applyAsDouble(best) > height.applyAsDouble(0) + 1e-6 ? best : 0);
    }
}
