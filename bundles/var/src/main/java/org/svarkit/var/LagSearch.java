package org.svarkit.var;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.LagRegression;

/** Chooses the lag order by an information criterion (Kilian and Lütkepohl 2017, section 2.6.3). */
public record LagSearch(
        @Option("The criterion to minimise. All orders are compared on the sample that the longest leaves.")
        Criterion criterion,

        @Option(value = "The fewest lags to try.", byDefault = "0", min = 0, max = 1000)
        int min,

        @Option(value = "The most lags to try.", byDefault = "8", min = 0, max = 1000)
        int max) {

    public enum Criterion {
        AIC,
        HQC,
        SIC,
        FPE;

        /** Increasing in the criterion; for FPE its log, which cannot overflow. Uses the ML covariance. */
        double score(double logDeterminant, int size, int regressors, int observations) {
            double share = (double) size * regressors / observations;
            return logDeterminant
                    + switch (this) {
                        case AIC -> 2 * share;
                        case HQC -> 2 * Math.log(Math.log(observations)) * share;
                        case SIC -> Math.log(observations) * share;
                        case FPE -> size * Math.log((double) (observations + regressors) / (observations - regressors));
                    };
        }

        String key() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    record Choice(int lags, Findings findings) {}

    public LagSearch {
        if (min > max) {
            throw new InputException("min", min + " is above max, " + max + ". Lower it, or raise max.");
        }
    }

    /** @param longest the regression with {@code max} lags, whose leading regressors are those of every shorter order */
    Choice choose(LagRegression longest, RunContext context) {
        Sample sample = longest.sample();
        int size = sample.variables().size();
        List<Criterion> all = List.of(Criterion.values());
        Matrix scores = Matrix.of(max - min + 1, all.size(), (row, column) -> {
            int regressors = sample.terms().size() + size * (min + row);
            double logDeterminant =
                    Gaussian.logDeterminant(longest.fit().residualCrossProduct(regressors), sample.observations());
            return all.get(column).score(logDeterminant, size, regressors, sample.observations());
        });
        int[] chosen = IntStream.range(0, all.size())
                .map(column -> min + smallest(scores.column(column)))
                .toArray();
        int lags = chosen[all.indexOf(criterion)];
        if (lags == max && min < max) {
            context.warn(
                    "lags-at-limit",
                    criterion + " chose " + lags
                            + " lags, the most it was allowed. A longer order may fit better: raise model.lags.max.");
        }
        Matrix table = Matrix.of(
                scores.rows(),
                all.size(),
                (row, column) ->
                        all.get(column) == Criterion.FPE ? Math.exp(scores.get(row, column)) : scores.get(row, column));
        Axis criteria = new Axis("criterion", all.stream().map(Criterion::key).toList());
        return new Choice(
                lags,
                Findings.EMPTY
                        .with(
                                "lag_criteria",
                                LabelledArray.of(table, Axis.range("lags", min, max), criteria)
                                        .shownAs(Chart.TABLE, "Information criteria"))
                        .with(
                                "lags_chosen",
                                LabelledArray.of(
                                                Arrays.stream(chosen)
                                                        .asDoubleStream()
                                                        .toArray(),
                                                criteria)
                                        .shownAs(Chart.TABLE, "Lags that each criterion chooses")));
    }

    private static int smallest(double[] values) {
        return IntStream.range(0, values.length)
                .reduce((best, next) -> values[next] < values[best] ? next : best)
                .orElseThrow();
    }
}
