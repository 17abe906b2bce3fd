package org.svarkit.api.model;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Series;

/**
 * The regression of a linear model as it was estimated. It has a row for each date that counts, divided by that date's
 * {@link ErrorScales error scale}, so its errors all have the covariance Σ. The dummies of excluded dates are gone with
 * their rows. Any {@link ExtraLags extra lags} are among its regressors.
 */
public final class Regression {
    private final LinearModel model;
    private final Sample sample;
    private final int[] rows;
    private final List<Double> scales;

    Regression(LinearModel model) {
        this.model = model;
        this.sample = model.sample();
        this.rows = sample.includedRows();
        this.scales = model.facet(ErrorScales.class).map(ErrorScales::factors).orElse(List.of());
    }

    /** T. */
    public int observations() {
        return rows.length;
    }

    /** The estimated coefficients of one equation, without the dummies of excluded dates. */
    public double coefficients() {
        return model.regressors() - sample.excluded();
    }

    /** The fitted row of the sample that each observation stands in. Neighbours need not be consecutive dates. */
    public int[] rows() {
        return rows.clone();
    }

    /** Whether every fitted date counts, at a scale of 1, so that these are the raw rows. */
    public boolean isPlain() {
        return rows.length == sample.fittedRows() && scales.isEmpty();
    }

    /** The factor of the error at a fitted row of the sample. */
    public double scale(int fittedRow) {
        return scales.isEmpty() ? 1 : scales.get(fittedRow);
    }

    /** [observation, variable]. */
    public Matrix residuals() {
        return weighted(model.rawResiduals());
    }

    /** [observation, variable]. */
    public Matrix targets() {
        return weighted(sample.values().block(sample.initialRows(), 0, sample.fittedRows(), model.size()));
    }

    /** [observation, regressor]: the terms, then all variables at lag 1, at lag 2 and so on. */
    public Matrix regressors() {
        int[] columns = columns();
        int terms = sample.terms().size();
        Matrix values = sample.values();
        return Matrix.of(rows.length, columns.length, (t, j) -> {
            int lagged = columns[j] - terms;
            double value = lagged < 0
                    ? sample.termValues().get(rows[t], columns[j])
                    : values.get(sample.initialRows() + rows[t] - 1 - lagged / model.size(), lagged % model.size());
            return value / scale(rows[t]);
        });
    }

    /** Where each of the {@link #regressors} stands among the model's coefficients, which include the dummies. */
    public int[] columns() {
        List<Term> terms = sample.terms();
        return IntStream.range(0, terms.size() + model.slopes().columns())
                .filter(j -> j >= terms.size() || !terms.get(j).excludesDate())
                .toArray();
    }

    /** Any matrix [fitted date, column] as this regression would take it: the rows that count, over their scales. */
    public Matrix weighted(Matrix dated) {
        return isPlain()
                ? dated
                : Matrix.of(rows.length, dated.columns(), (t, j) -> dated.get(rows[t], j) / scale(rows[t]));
    }

    /**
     * The weights of a regression that looks {@code lead} dates further ahead, one for each fitted row that can be its
     * origin. Its error sums those of all dates from the origin to the target. So a row has no weight if one of them is
     * excluded, and is otherwise divided by the root mean square of their scales.
     */
    public double[] leadWeights(int lead) {
        double[] weights = new double[sample.fittedRows() - lead];
        double[] squaresBefore = new double[sample.fittedRows() + 1];
        for (int row = 0; row < sample.fittedRows(); row++) {
            squaresBefore[row + 1] = squaresBefore[row] + scale(row) * scale(row);
        }
        for (int t = 0; t + lead < rows.length; t++) {
            if (rows[t + lead] == rows[t] + lead) {
                weights[rows[t]] = Math.sqrt((lead + 1) / (squaresBefore[rows[t + lead] + 1] - squaresBefore[rows[t]]));
            }
        }
        return weights;
    }

    /** A matrix [observation, column] laid out by fitted date, with zeros at excluded dates, for sums over lags. */
    public Matrix dated(Matrix observed) {
        double[] cells = new double[sample.fittedRows() * observed.columns()];
        for (int t = 0; t < rows.length; t++) {
            for (int j = 0; j < observed.columns(); j++) {
                cells[rows[t] * observed.columns() + j] = observed.get(t, j);
            }
        }
        return Matrix.adopt(sample.fittedRows(), observed.columns(), cells);
    }

    /**
     * The inputs of an artificial sample, from errors and external series that were drawn for the observations. Each error
     * gets the scale of its date. An excluded date gets none, as its dummy holds the actual one, and no external value.
     */
    public Resample dated(Resample observed) {
        if (isPlain()) {
            return observed;
        }
        Matrix errors = observed.errors();
        return Resample.withScales(
                observed.initial(),
                dated(Matrix.of(rows.length, errors.columns(), (t, i) -> errors.get(t, i) * scale(rows[t]))),
                side -> {
                    double[] drawn = observed.side()
                            .apply(Arrays.stream(rows)
                                    .mapToDouble(row -> side[row])
                                    .toArray());
                    double[] dated = new double[side.length];
                    Arrays.fill(dated, Double.NaN);
                    IntStream.range(0, rows.length).forEach(t -> dated[rows[t]] = drawn[t]);
                    return dated;
                });
    }

    /** As {@link Sample#beside}, with one value for each observation. It is not scaled. */
    public double[] beside(Series side) {
        double[] dated = sample.beside(side);
        return rows.length == dated.length
                ? dated.clone()
                : Arrays.stream(rows).mapToDouble(row -> dated[row]).toArray();
    }
}
