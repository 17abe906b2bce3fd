package org.svarkit.bootstrap;

import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;

/** An unrestricted VAR as a regression whose rows can be drawn, dropped or given new errors, with the lags as they are. */
final class RowRegression {
    private final LinearModel model;
    private final Matrix regressors;
    private final Matrix targets;

    RowRegression(LinearModel model) {
        if (!isUnrestricted(model)) {
            throw new InputException(
                    "a fixed design, pairs and the jackknife treat the lags as given regressors, which is defined here only for an"
                            + " unrestricted least-squares VAR. Use a recursive design with another interval.");
        }
        this.model = model;
        this.regressors = LagRegression.regressors(model.sample(), model.lags());
        this.targets = LagRegression.targets(model.sample());
    }

    /** Whether the residuals are orthogonal to every regressor, as only those of least squares are. */
    static boolean isUnrestricted(LinearModel model) {
        Matrix all = LagRegression.regressors(model.sample(), model.lags());
        LeastSquares fit = LeastSquares.of(all, model.residuals());
        Matrix before = fit.residualCrossProduct(0);
        Matrix after = fit.residualCrossProduct();
        return model.regressors() == all.columns()
                && IntStream.range(0, model.size()).allMatch(i -> after.get(i, i) > (1 - 1e-10) * before.get(i, i));
    }

    LinearModel withErrors(Resample resample) {
        Matrix drawn = Algebra.plus(Algebra.minus(targets, model.residuals()), resample.errors());
        return fit(regressors, drawn, regressors, drawn, resample.side());
    }

    LinearModel ofRows(int[] rows) {
        Matrix x = regressors.selectRows(rows);
        Matrix y = targets.selectRows(rows);
        return fit(x, y, x, y, Blocks.following(rows));
    }

    /** Side series are missing at the dates left out. */
    LinearModel without(int first, int length) {
        int[] rows = IntStream.range(0, targets.rows())
                .filter(t -> t < first || t >= first + length)
                .toArray();
        return fit(
                regressors.selectRows(rows),
                targets.selectRows(rows),
                regressors,
                targets,
                side -> IntStream.range(0, side.length)
                        .mapToDouble(t -> t < first || t >= first + length ? side[t] : Double.NaN)
                        .toArray());
    }

    private LinearModel fit(Matrix x, Matrix y, Matrix allX, Matrix allY, UnaryOperator<double[]> side) {
        Sample sample = model.sample();
        Sample replicate = sample.replicate(
                sample.values(),
                new Resample(sample.values().block(0, 0, sample.initialRows(), model.size()), model.residuals(), side));
        LinearModel fitted = new LagRegression(replicate, model.lags(), LeastSquares.of(x, y))
                .model(model.divisor() - (targets.rows() - y.rows()));
        Matrix coefficients = Coefficients.of(fitted);
        return Coefficients.replace(model, coefficients, fitted.covariance())
                .on(replicate)
                .withResiduals(Algebra.minus(allY, Algebra.times(allX, coefficients.transpose())));
    }
}
