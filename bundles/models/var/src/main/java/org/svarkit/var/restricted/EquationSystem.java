package org.svarkit.var.restricted;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.LagRegression;

/**
 * Structural equations B_0 y_t = B x_t + e_t with a unit diagonal in B_0, fitted by full-information ML.
 *
 * @param entries the free coefficients; a column beyond the regressors x_t is the current value of a variable
 */
record EquationSystem(int lags, List<Entry> entries, boolean uncorrelated) implements Refit {

    record Entry(int equation, int column) {}

    @Override
    public LinearModel fit(Sample sample) {
        return fit(LagRegression.of(sample, lags));
    }

    @Override
    public Optional<OnRows> onRows() {
        return Optional.of((sample, x, y) -> fit(LagRegression.ofRows(sample, lags, x, y)));
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        GaussianScoring scoring = maximise(LagRegression.of(sample, lags));
        return scoring.described(values -> model(scoring, values, sample));
    }

    private LinearModel fit(LagRegression regression) {
        GaussianScoring scoring = maximise(regression);
        return model(scoring, scoring.estimate(), regression.sample());
    }

    /** The errors' parameters come first, then the entries. Starts from least squares on each equation. */
    GaussianScoring maximise(LagRegression regression) {
        Sample sample = regression.sample();
        int size = sample.variables().size();
        Matrix free = regression.model(sample.fittedRows()).covariance();
        Matrix factor = regression.fit().factor();
        List<GaussianScoring.Parameter> errors = new ArrayList<>();
        List<GaussianScoring.Parameter> coefficients = new ArrayList<>();
        for (int i = 0; i < size; i++) {
            int equation = i;
            int[] columns = entries.stream()
                    .filter(entry -> entry.equation() == equation)
                    .mapToInt(Entry::column)
                    .toArray();
            LeastSquares fit = LeastSquares.of(
                    factor.transpose().selectRows(columns).transpose(),
                    factor.block(0, regression.count() + i, factor.rows(), 1));
            double deviation = Math.sqrt(fit.residualCrossProduct().get(0, 0) / sample.fittedRows());
            String owner = "the equation of '" + sample.variables().get(i) + "'";
            errors.add(new GaussianScoring.Parameter(deviation, deviation / Math.sqrt(sample.fittedRows()), owner));
            for (int j = 0; j < columns.length; j++) {
                coefficients.add(new GaussianScoring.Parameter(
                        fit.coefficients().get(j, 0),
                        deviation * Math.sqrt(fit.inverseGram().get(j, j)),
                        owner));
            }
        }
        // A free covariance of the errors is the same as a free one of the reduced form.
        List<GaussianScoring.Parameter> parameters =
                new ArrayList<>(uncorrelated ? errors : GaussianScoring.freeCovariance(free, sample.fittedRows()));
        parameters.addAll(coefficients);
        return new GaussianScoring(regression, parameters, values -> {
            Matrix stated = stated(values, sample);
            Matrix inverse = inverse(stated);
            Matrix root = impact(inverse, values).transpose();
            return new GaussianScoring.Moments(
                    Algebra.times(inverse, stated.block(0, 0, size, regression.count())),
                    uncorrelated ? Algebra.crossProduct(root, root) : GaussianScoring.covariance(values, size));
        });
    }

    LinearModel model(GaussianScoring scoring, double[] values, Sample sample) {
        int size = sample.variables().size();
        // Current values stand in for correlations of the reduced form, so they do not count among its regressors.
        int count = sample.terms().size() + size * lags;
        int regressors =
                (int) entries.stream().filter(entry -> entry.column() < count).count();
        LinearModel model = scoring.model(values, regressors).with(Refit.class, this);
        return uncorrelated
                ? model.with(
                        OwnShocks.class,
                        new OwnShocks(
                                sample.variables(), impact(inverse(stated(values, sample)), values), Findings.EMPTY))
                : model;
    }

    /** [equation, column] of the last values, as the equations are written: [B, I − B_0]. */
    Matrix stated(double[] values, Sample sample) {
        int size = sample.variables().size();
        double[][] rows = new double[size][sample.terms().size() + size * (lags + 1)];
        for (int k = 0; k < entries.size(); k++) {
            rows[entries.get(k).equation()][entries.get(k).column()] = values[values.length - entries.size() + k];
        }
        return Matrix.ofRows(rows);
    }

    private static Matrix inverse(Matrix stated) {
        int size = stated.rows();
        return Algebra.inverse(
                        Algebra.minus(Matrix.identity(size), stated.block(0, stated.columns() - size, size, size)))
                .orElseThrow(() -> new NoSolutionException(
                        "The equations cannot be solved for the current values. Drop one of those."));
    }

    private static Matrix impact(Matrix inverse, double[] values) {
        return Matrix.of(inverse.rows(), inverse.rows(), (i, j) -> inverse.get(i, j) * Math.abs(values[j]));
    }
}
