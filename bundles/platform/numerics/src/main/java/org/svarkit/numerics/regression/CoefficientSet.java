package org.svarkit.numerics.regression;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;

/**
 * Coefficients that a user names, to restrict or to test them.
 *
 * @param series variables, exogenous series or deterministic terms, as regressors
 * @param equations the equations
 * @param lags the lags; 0 is the current value of an exogenous series
 */
public record CoefficientSet(
        @Option("Variables, exogenous series or deterministic terms, as regressors.")
        List<String> series,

        @Option(value = "The equations. Default: all.", byDefault = "[]", refers = Option.Refers.SERIES)
        List<String> equations,

        @Option(
                value = "The lags; 0 is the current value of an exogenous series. Default: all.",
                byDefault = "[]",
                min = 0)
        List<Integer> lags) {

    /** Their cells in the layout of {@link Coefficients#of} for a model with {@code order} lags, up to {@code lastLag}. */
    public int[] cells(Sample sample, int order, int lastLag) {
        List<String> variables = sample.variables();
        List<String> owners = new ArrayList<>();
        List<Integer> delays = new ArrayList<>();
        sample.terms().forEach(term -> {
            owners.add(term.series().orElse(term.name()));
            delays.add(term.lag());
        });
        for (int column = 0; column < variables.size() * lastLag; column++) {
            owners.add(variables.get(column % variables.size()));
            delays.add(1 + column / variables.size());
        }
        Names.indicesOf(
                "series", "regressor", series, owners.stream().distinct().toList());
        int[] columns = IntStream.range(0, owners.size())
                .filter(j -> series.contains(owners.get(j)) && (lags.isEmpty() || lags.contains(delays.get(j))))
                .toArray();
        for (int lag : lags) {
            if (Arrays.stream(columns).noneMatch(j -> delays.get(j) == lag)) {
                throw new InputException(
                        "lags", "the model has no lag " + lag + " of " + Names.list(series) + ". Drop it.");
            }
        }
        int count = sample.terms().size() + variables.size() * order;
        return Arrays.stream(Names.indicesOf(
                        "equations", "variable", equations.isEmpty() ? variables : equations, variables))
                .distinct()
                .flatMap(i -> Arrays.stream(columns).map(j -> i * count + j))
                .toArray();
    }
}
