package org.svarkit.numerics.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;

/**
 * The series and terms of a model with lags. Refusals name the options of {@code var}, which all such models share.
 *
 * @param variables the series to model, in model order
 * @param deterministic the deterministic terms
 * @param exogenous the series that enter every equation but are not modelled
 * @param exogenousLags their lags, beside their current values
 */
public record Design(
        List<String> variables, List<Deterministic> deterministic, List<String> exogenous, int exogenousLags) {
    /** Sums of squares of numbers outside 1e±100 would overflow or vanish. */
    private static final double LARGEST = 1e100;

    /** Refuses names that are missing, repeated or on both sides. */
    public Design {
        if (variables.isEmpty()) {
            throw new InputException("variables", "list at least one series.");
        }
        Names.requireDistinct("variables", variables);
        Names.requireDistinct("exogenous", exogenous);
        Names.requireDistinct(
                "deterministic",
                deterministic.stream()
                        .map(term -> term.name().toLowerCase(Locale.ROOT))
                        .toList());
        for (String name : exogenous) {
            if (variables.contains(name)) {
                throw new InputException(
                        "exogenous", "'" + name + "' is also one of the variables. List it in only one place.");
            }
        }
        if (exogenousLags > 0 && exogenous.isEmpty()) {
            throw new InputException("exogenous_lags", "there are no exogenous series. List them under 'exogenous'.");
        }
    }

    /**
     * The sample for least squares with this many lags.
     *
     * @throws InputException as {@link #sample}, or if it is too short for a residual covariance of full rank
     */
    public Sample regressionSample(Dataset data, int lags) {
        Timeline dates = data.span(series());
        int terms = terms(data, dates).size();
        if (dates.size() < datesNeeded(lags, terms)) {
            int feasible = IntStream.range(0, lags)
                    .filter(fewer -> dates.size() >= datesNeeded(fewer, terms))
                    .max()
                    .orElse(-1);
            int initial = Math.max(lags, exogenousLags);
            throw new InputException(
                    "lags",
                    "with " + lags + " lags the sample " + dates + " leaves " + Math.max(0, dates.size() - initial)
                            + " observations, but " + variables.size() + " variables need at least "
                            + (datesNeeded(lags, terms) - initial) + ". "
                            + (feasible < 0 ? "No lag order is feasible" : "The longest feasible lag is " + feasible)
                            + "; otherwise use a longer sample or fewer series.");
        }
        return sample(data, lags);
    }

    /**
     * The sample for this many lags. Its terms are the deterministic ones, then each exogenous series from lag 0 on.
     *
     * @throws InputException if a value is missing, a series does not vary, or the lags leave no observation
     */
    public Sample sample(Dataset data, int lags) {
        Timeline dates = data.span(series());
        int initialRows = Math.max(lags, exogenousLags);
        if (initialRows >= dates.size()) {
            throw new InputException(
                    "lags", initialRows + " lags leave nothing of the sample " + dates + ". Use fewer.");
        }
        series().forEach(name -> requireUsable(data.get(name).on(dates)));
        int first = data.dates().indexOf(dates.first());
        List<Series> columns = variables.stream().map(data::get).toList();
        Matrix values =
                Matrix.of(dates.size(), columns.size(), (t, i) -> columns.get(i).get(first + t));
        return new Sample(variables, dates, values, initialRows, terms(data, dates));
    }

    /** The initial rows, the regressors of one equation, and one more observation for each variable. */
    private long datesNeeded(int lags, int terms) {
        return Math.max(lags, exogenousLags) + (long) variables.size() * (lags + 1) + terms;
    }

    private List<String> series() {
        return Stream.concat(variables.stream(), exogenous.stream()).toList();
    }

    private List<Term> terms(Dataset data, Timeline dates) {
        List<Term> terms = new ArrayList<>();
        deterministic.stream().sorted().forEach(term -> terms.addAll(term.terms(dates)));
        for (String name : exogenous) {
            for (int lag = 0; lag <= exogenousLags; lag++) {
                terms.add(Term.exogenous(data.get(name), lag, data.dates().indexOf(dates.first())));
            }
        }
        return terms;
    }

    private void requireUsable(Series series) {
        double least = Arrays.stream(series.toArray()).min().orElseThrow();
        double most = Arrays.stream(series.toArray()).max().orElseThrow();
        double size = Math.max(Math.abs(least), Math.abs(most));
        boolean servesAsConstant =
                size > 0 && exogenous.contains(series.name()) && !deterministic.contains(Deterministic.CONSTANT);
        if (most - least <= 1e-13 * size && !servesAsConstant) {
            throw new InputException("'" + series.name() + "' does not vary from " + series.dates()
                    + ". Drop it, or choose another sample.");
        }
        if (size > LARGEST || size < 1 / LARGEST) {
            throw new InputException("the values of '" + series.name() + "', up to " + size
                    + ", are too extreme to square. Rescale it in data.series.");
        }
    }
}
