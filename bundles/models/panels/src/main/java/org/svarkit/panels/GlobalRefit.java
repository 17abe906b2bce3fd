package org.svarkit.panels;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;
import org.svarkit.numerics.uncertainty.RowPerturbation;

/**
 * Fits the units of a global VAR. Every regressor of a unit is a weighted sum of the columns [terms, lags, current values] of
 * the stacked VAR, so its coefficients go back to those columns by the same weights.
 *
 * @param averages for each unit, [series, foreign variable]
 * @param ranks for each unit; empty for least squares in levels
 */
record GlobalRefit(
        Units units, List<Matrix> averages, int lags, int foreignLags, List<Integer> ranks, UnitErrors errors)
        implements Refit {
    @Override
    public LinearModel fit(Sample sample) {
        return fit(
                sample,
                LagRegression.rawRegressors(sample, Math.max(lags, foreignLags)),
                LagRegression.rawTargets(sample));
    }

    @Override
    public Optional<OnRows> onRows() {
        return Optional.of(this::fit);
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        return RowPerturbation.added(fit(sample));
    }

    private LinearModel fit(Sample sample, Matrix past, Matrix targets) {
        Stacked stacked = stacked(sample, past, targets);
        return stacked.model(sample, past, targets, units, errors, past.rows() - stacked.regressors())
                .with(Refit.class, this);
    }

    private Stacked stacked(Sample sample, Matrix past, Matrix targets) {
        int size = units.series().size();
        Matrix data = Stacks.beside(past, targets);
        Columns columns = new Columns(sample.terms().size(), size, data.columns());
        List<Matrix> equations = new ArrayList<>();
        double regressors = 0;
        for (int unit = 0; unit < units.count(); unit++) {
            Matrix own = Stacks.columns(Matrix.identity(size), units.of(unit));
            Matrix foreign = averages.get(unit);
            Matrix all = regressors(unit, sample);
            LeastSquares free = Stacked.regression(
                    Algebra.times(data, all),
                    Algebra.times(data, columns.levels(own, 0, 0)),
                    "'" + units.names().get(unit) + "'");
            equations.add(
                    ranks.isEmpty()
                            ? Algebra.times(all, free.coefficients())
                            : errorCorrection(data, columns, own, foreign, ranks.get(unit)));
            regressors += own.columns()
                    * (all.columns() - (ranks.isEmpty() ? 0 : own.columns() + foreign.columns() - ranks.get(unit)));
        }
        return Stacked.of(Stacks.beside(equations.toArray(Matrix[]::new)), regressors / size);
    }

    /** [column, regressor]: the terms, the unit's lags, and the foreign variables from their current values on. */
    Matrix regressors(int unit, Sample sample) {
        int size = units.series().size();
        Columns columns = new Columns(
                sample.terms().size(), size, sample.terms().size() + size * (Math.max(lags, foreignLags) + 1));
        return Stacks.beside(
                columns.terms(),
                columns.levels(Stacks.columns(Matrix.identity(size), units.of(unit)), 1, lags),
                columns.levels(averages.get(unit), 0, foreignLags));
    }

    /** Δy_t = αβ'(y, y*)_(t-1) + Λ Δy*_t + lagged changes + terms, by reduced-rank regression. */
    private Matrix errorCorrection(Matrix data, Columns columns, Matrix own, Matrix foreign, int rank) {
        Matrix others = Stacks.beside(
                columns.terms(), columns.changes(own, 1, lags - 1), columns.changes(foreign, 0, foreignLags - 1));
        Matrix levels = columns.levels(Stacks.beside(own, foreign), 1, 1);
        ReducedRank regression = ReducedRank.of(
                Algebra.times(data, others),
                Algebra.times(data, levels),
                Algebra.times(data, columns.changes(own, 0, 0)),
                data.rows());
        Estimates estimates = regression.given(regression.canonical().leading(rank));
        return Algebra.plus(
                columns.levels(own, 1, 1),
                Algebra.times(
                        Stacks.beside(levels, others),
                        Stacks.beside(estimates.product(), estimates.gamma()).transpose()));
    }

    /** Makes weights [column, regressor]. */
    private record Columns(int termCount, int size, int count) {
        Matrix terms() {
            return Matrix.of(count, termCount, (i, j) -> i == j ? 1 : 0);
        }

        /** The sums [series, sum] at each lag from first to last. */
        Matrix levels(Matrix sums, int first, int last) {
            return Cube.of(count, last - first + 1, sums.columns(), (i, later, sum) -> {
                        int lag = first + later;
                        int series = i - (lag == 0 ? count - size : termCount + (lag - 1) * size);
                        return series >= 0 && series < size ? sums.get(series, sum) : 0;
                    })
                    .unfolded();
        }

        Matrix changes(Matrix sums, int first, int last) {
            return Algebra.minus(levels(sums, first, last), levels(sums, first + 1, last + 1));
        }
    }
}
