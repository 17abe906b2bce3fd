package org.svarkit.bayes.conjugate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.OwnLags;
import org.svarkit.numerics.sampling.Scales;

/**
 * The conjugate Minnesota prior and its posterior for one sample, as functions of the hyperparameters. These form a
 * row of values; infinity leaves out a set of dummy observations.
 */
final class Minnesota {
    static final int LAMBDA = 0;
    static final int DECAY = 1;
    static final int SUM_OF_COEFFICIENTS = 2;
    static final int SINGLE_UNIT_ROOT = 3;
    /** Three factors on the errors of a pandemic, and their decay. */
    static final int ERROR_SCALES = 4;

    static final int SCALES = 8;

    /** Dates after the sample for which a pandemic's factors are carried on. */
    private static final int LONGEST_EPISODE = 1000;

    private final Sample sample;
    private final int lags;
    private final int size;
    private final int terms;
    private final int regressors;
    private final double[] ownLagMeans;
    private final double[] termRoots;
    private final double[] levels;
    private final int normalDates;
    /** For each long-run combination, its dummy observation of the variables at a tightness of 1. */
    private final List<double[]> longRun;

    private final double[][] rows;
    private final double[][] normalRows;

    Minnesota(Sample sample, int lags, MinnesotaPrior.Options options, RunContext context) {
        this.sample = sample;
        this.lags = lags;
        size = sample.variables().size();
        terms = sample.terms().size();
        regressors = Coefficients.count(sample, lags);
        ownLagMeans = OwnLags.means(options.ownLagMean(), sample, context);
        termRoots = IntStream.range(0, terms)
                .mapToDouble(term -> Math.sqrt(Scales.ofTerm(sample, term) / options.constantVariance()))
                .toArray();
        levels = options.dummyMeans()
                .map(given -> Scales.perVariable("dummy_means", Either.ofSecond(given), sample.variables()))
                .orElseGet(() -> Algebra.columnMeans(
                        sample.values().block(sample.initialRows() - lags, 0, Math.max(lags, 1), size)));
        longRun = options.longRun().map(prior -> prior.dummies(levels, sample)).orElse(List.of());
        normalDates = options.pandemic()
                .map(pandemic -> sample.fittedDates().require("pandemic.from", pandemic.from()))
                .orElse(sample.fittedRows());
        rows = NormalWishart.rows(sample, lags);
        normalRows = NormalWishart.compressed(Arrays.copyOf(rows, normalDates));
    }

    Sample sample() {
        return sample;
    }

    int lags() {
        return lags;
    }

    /** Where the tightness of each long-run combination starts among the values. */
    int longRunTightness() {
        return SCALES + size;
    }

    int values() {
        return longRunTightness() + longRun.size();
    }

    /** The fitted dates before any pandemic. */
    int normalDates() {
        return normalDates;
    }

    /** [X Y], not to be changed. */
    double[][] rows() {
        return rows;
    }

    NormalWishart prior(double[] values) {
        double[][] factor = new double[regressors + size][regressors + size];
        for (int term = 0; term < terms; term++) {
            factor[term][term] = termRoots[term];
        }
        for (int i = 0; i < size; i++) {
            factor[regressors + i][regressors + i] = Math.sqrt(values[SCALES + i]);
        }
        for (int lag = 1, j = terms; lag <= lags; lag++) {
            double tightness = Math.pow(lag, values[DECAY] / 2) / values[LAMBDA];
            for (int i = 0; i < size; i++, j++) {
                factor[j][j] = tightness * factor[regressors + i][regressors + i];
                factor[j][regressors + i] = lag == 1 ? factor[j][j] * ownLagMeans[i] : 0;
            }
        }
        double[][] dummies = dummies(values);
        Dense.absorb(factor, dummies);
        return NormalWishart.ofFactor(factor, regressors, size + 2 + dummies.length);
    }

    private double[][] dummies(double[] values) {
        List<double[]> dummies = new ArrayList<>();
        for (int i = 0; i < size && Double.isFinite(values[SUM_OF_COEFFICIENTS]); i++) {
            double[] row = new double[regressors + size];
            for (int j = terms + i; j < row.length; j += size) {
                row[j] = levels[i] / values[SUM_OF_COEFFICIENTS];
            }
            dummies.add(row);
        }
        for (int k = 0; k < longRun.size(); k++) {
            double[] row = new double[regressors + size];
            for (int first = terms; first < row.length; first += size) {
                for (int i = 0; i < size; i++) {
                    row[first + i] = longRun.get(k)[i] / values[longRunTightness() + k];
                }
            }
            dummies.add(row);
        }
        if (Double.isFinite(values[SINGLE_UNIT_ROOT])) {
            double[] row = new double[regressors + size];
            Arrays.setAll(
                    row,
                    j -> (j >= terms ? levels[(j - terms) % size] : j == 0 && sample.hasConstant() ? 1 : 0)
                            / values[SINGLE_UNIT_ROOT]);
            dummies.add(row);
        }
        return dummies.toArray(double[][]::new);
    }

    NormalWishart posterior(NormalWishart prior, double[] values) {
        double[][] all = Arrays.copyOf(normalRows, normalRows.length + rows.length - normalDates);
        for (int t = normalDates; t < rows.length; t++) {
            double weight = 1 / errorScale(values, t);
            double[] row = new double[rows[t].length];
            Dense.add(row, weight, rows[t], 0, row.length);
            all[normalRows.length + t - normalDates] = row;
        }
        return prior.updated(all, rows.length);
    }

    /** With the model's exogenous blocks, if it has any. A sum-of-coefficients prior has an observation for each variable. */
    BlockWishart inBlocks(NormalWishart whole, double[] values) {
        return new BlockWishart(whole, sample, Double.isFinite(values[SUM_OF_COEFFICIENTS]) ? 2 : 1);
    }

    double logMarginalLikelihood(double[] values) {
        NormalWishart prior = prior(values);
        return logMarginalLikelihood(prior, posterior(prior, values), values);
    }

    double logMarginalLikelihood(NormalWishart prior, NormalWishart posterior, double[] values) {
        double sum = inBlocks(posterior, values).logMarginalLikelihood(inBlocks(prior, values));
        for (int t = normalDates; t < rows.length; t++) {
            sum -= size * Math.log(errorScale(values, t));
        }
        return sum;
    }

    /** The model with the factors on its errors, if there is a pandemic. */
    LinearModel scaled(LinearModel model, double[] values) {
        return normalDates == rows.length
                ? model
                : model.with(
                        ErrorScales.class,
                        new ErrorScales(
                                IntStream.range(0, rows.length)
                                        .mapToObj(t -> errorScale(values, t))
                                        .toList(),
                                scalesAhead(values)));
    }

    private List<Double> scalesAhead(double[] values) {
        List<Double> ahead = new ArrayList<>();
        double factor = errorScale(values, rows.length);
        for (int t = rows.length; factor > 1 + 1e-9 && ahead.size() < LONGEST_EPISODE; t++) {
            ahead.add(factor);
            factor = t - normalDates < 2 ? errorScale(values, t + 1) : 1 + (factor - 1) * values[ERROR_SCALES + 3];
        }
        return ahead;
    }

    double errorScale(double[] values, int date) {
        int since = date - normalDates;
        return since < 0
                ? 1
                : since <= 2
                        ? values[ERROR_SCALES + since]
                        : 1 + (values[ERROR_SCALES + 2] - 1) * Math.pow(values[ERROR_SCALES + 3], since - 2);
    }
}
