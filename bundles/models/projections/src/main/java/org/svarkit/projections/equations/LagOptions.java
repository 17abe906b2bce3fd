package org.svarkit.projections.equations;

import java.util.Optional;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.regression.StandardErrors;

/** The options that the model and the output {@code distributed-lag} share. */
public record LagOptions(
        @Option(value = "The series that responds.", refers = Option.Refers.SERIES)
        String series,

        @Option(value = "The exogenous shock series.", refers = Option.Refers.SERIES)
        String shock,

        @Option(value = "Lags of the shock, beside its current value.", min = 0, max = 1000)
        int lags,

        @Option(value = "Lags of the series itself.", byDefault = "0", min = 0, max = 1000)
        int ownLags,

        @Option(
                value = "The last horizon. Default: the shock's lags, or at least 20 with own lags.",
                min = 0,
                max = 10_000)
        Optional<Integer> horizon,

        @Option(value = "Sum the responses over the horizons.", byDefault = "false")
        boolean cumulate,

        @Option(value = "Use only the dates on which the shock is not zero.", byDefault = "false")
        boolean eventsOnly,

        @Option(value = "What the standard errors allow for.", byDefault = "hac")
        StandardErrors standardErrors,

        @Option(
                value = "The lags of the HAC covariance. Default: 4(T/100)^(2/9), rounded down.",
                min = 0,
                max = 10_000,
                onlyWith = "standard_errors=hac")
        Optional<Integer> hacLags) {

    int lastHorizon() {
        return horizon.orElse(ownLags == 0 ? lags : Math.max(20, lags));
    }
}
