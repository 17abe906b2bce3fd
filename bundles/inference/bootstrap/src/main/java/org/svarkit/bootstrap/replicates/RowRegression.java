package org.svarkit.bootstrap.replicates;

import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.resampling.Blocks;
import org.svarkit.numerics.uncertainty.Reweightings;
import org.svarkit.numerics.uncertainty.SamplingTheory;

/** A model as a regression whose rows can be drawn, dropped or given new errors, with the lags as they are. */
public final class RowRegression {
    /** An estimated error scale this near 1 lies at that bound. */
    private static final double NO_SCALE = 1e-4;

    private final LinearModel model;
    private final Matrix regressors;
    private final Matrix targets;

    /** The rows without a dummy of their own. The others are in every draw once, as their dummies need them. */
    private final int[] free;

    private final Refit.OnRows refit;

    public RowRegression(LinearModel model) {
        this.refit = SamplingTheory.refit(model).onRows().orElseGet(() -> leastSquares(model));
        this.model = model;
        this.regressors = LagRegression.rawRegressors(model.sample(), model.lags());
        this.targets = LagRegression.rawTargets(model.sample());
        Set<Integer> pinned = new HashSet<>();
        for (int term = 0; term < model.sample().terms().size(); term++) {
            double[] values = regressors.column(term);
            int[] nonzero = IntStream.range(0, values.length)
                    .filter(t -> values[t] != 0)
                    .toArray();
            if (nonzero.length == 1) {
                pinned.add(nonzero[0]);
            }
        }
        this.free = IntStream.range(0, targets.rows())
                .filter(t -> !pinned.contains(t))
                .toArray();
    }

    /** How many rows can be drawn or left out. */
    public int freeRows() {
        return free.length;
    }

    private static Refit.OnRows leastSquares(LinearModel model) {
        if (!isUnweightedLeastSquares(model) || model.facet(Loadings.class).isPresent()) {
            throw new InputException(
                    "a fixed design, pairs and the jackknife treat each date's row of the regression as an observation on its own."
                            + " This estimate rests on more than those rows: on weights tied to dates, on their order, as a bias correction does, or on a"
                            + " first step, such as factors. Its draws would miss that, so use a recursive design with another interval.");
        }
        return (sample, x, y) -> {
            LinearModel fitted = new LagRegression(sample, model.lags(), LeastSquares.of(x, y))
                    .model(model.divisor() - (sample.fittedRows() - y.rows()));
            return Coefficients.replace(model, Coefficients.of(fitted), fitted.covariance())
                    .on(sample);
        };
    }

    /** Whether least squares on the raw rows gives this estimate. */
    private static boolean isUnweightedLeastSquares(LinearModel model) {
        Regression regression = model.regression();
        return Reweightings.isLeastSquares(model)
                && Arrays.stream(regression.rows()).allMatch(row -> Math.abs(regression.scale(row) - 1) < NO_SCALE);
    }

    LinearModel withErrors(LinearModel generator, Resample resample) {
        Matrix drawn = Algebra.plus(Algebra.minus(targets, generator.rawResiduals()), resample.errors());
        return fit(regressors, drawn, regressors, drawn, resample.side());
    }

    /** @param drawn places among the free rows, one for each */
    public LinearModel ofRows(int[] drawn) {
        int[] rows = IntStream.range(0, targets.rows()).toArray();
        IntStream.range(0, free.length).forEach(place -> rows[free[place]] = free[drawn[place]]);
        Matrix x = regressors.selectRows(rows);
        Matrix y = targets.selectRows(rows);
        return fit(x, y, x, y, Blocks.following(rows));
    }

    /** Leaves out a run of the free rows. Side series are missing at those dates. */
    public LinearModel without(int first, int length) {
        IntPredicate kept = t -> Arrays.binarySearch(free, first, first + length, t) < 0;
        int[] rows = IntStream.range(0, targets.rows()).filter(kept).toArray();
        return fit(
                regressors.selectRows(rows),
                targets.selectRows(rows),
                regressors,
                targets,
                side -> IntStream.range(0, side.length)
                        .mapToDouble(t -> kept.test(t) ? side[t] : Double.NaN)
                        .toArray());
    }

    private LinearModel fit(Matrix x, Matrix y, Matrix allX, Matrix allY, UnaryOperator<double[]> side) {
        Sample sample = model.sample();
        Sample replicate =
                sample.replicate(sample.values(), new Resample(sample.initialValues(), model.rawResiduals(), side));
        LinearModel fitted = refit.fit(replicate, x, y);
        return fitted.withResiduals(
                Algebra.minus(allY, Algebra.times(allX, Coefficients.of(fitted).transpose())));
    }
}
