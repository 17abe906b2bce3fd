package org.svarkit.vecm.fractional;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Design;

/** The specification of a fractionally cointegrated VAR. */
record FractionalOptions(
        @Option(value = "The series to model, in levels.", refers = Option.Refers.SERIES)
        List<String> variables,

        @Option(value = "The number of cofractional relations.", min = 0, max = 1000)
        int rank,

        @Option(
                value = "One more than the short-run terms, as the order in levels of a VECM.",
                byDefault = "1",
                min = 1,
                max = 100)
        int lags,

        @Option(
                value = "The order of integration. Default: estimated.",
                min = FractionalFit.LEAST,
                max = FractionalFit.MOST)
        Optional<Double> d,

        @Option(
                value = "The order that the relations remove, at most d. Default: estimated.",
                min = FractionalFit.LEAST,
                max = FractionalFit.MOST)
        Optional<Double> b,

        @Option(value = "Whether the relations have a constant.", byDefault = "true")
        boolean constant,

        @Option(value = "The rows that serve only as initial values. Default: lags.", min = 1, max = 100_000)
        Optional<Integer> initialRows) {
    FractionalOptions {
        if (rank > variables.size()) {
            throw new InputException("rank", "it cannot exceed the number of variables.");
        }
        if (b.orElse(FractionalFit.LEAST) > d.orElse(FractionalFit.MOST)) {
            throw new InputException("b", "it cannot exceed d.");
        }
        if (rank == 0 && lags == 1 && b.isEmpty()) {
            throw new InputException(
                    "b",
                    "without relations or short-run terms it has no effect on the model. Fix it, or raise the rank or the lags.");
        }
    }

    Sample sample(Dataset data) {
        return new Design(variables, List.of(), List.of(), 0)
                .regressionSample(data, Math.max(lags, initialRows.orElse(1)));
    }
}
