package org.svarkit.projections.linear;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.regression.StandardErrors;

/** The options that the model and the output {@code direct-projections} share. */
public record ProjectionOptions(
        @Option(value = "The series that respond.", refers = Option.Refers.SERIES)
        List<String> variables,

        @Option(
                value =
                        "Series held fixed on impact: those ordered before the impulse, or all others for a reduced-form response.",
                byDefault = "[]",
                refers = Option.Refers.SERIES)
        List<String> before,

        @Option(value = "The series whose lags are controls. Default: the variables.", refers = Option.Refers.SERIES)
        Optional<List<String>> controls,

        @Option(
                value = "The lags of the controls. As many as a VAR needs make the projection lag-augmented.",
                byDefault = "4",
                min = 0,
                max = 1000)
        int lags,

        @Option(
                value = "An instrument for the impulse. The output's bands are then Anderson-Rubin sets.",
                refers = Option.Refers.SERIES)
        Optional<String> instrument,

        @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
        int horizon,

        @Option(
                value = "Variables whose responses are summed over the horizons.",
                byDefault = "[]",
                refers = Option.Refers.SERIES)
        List<String> cumulate,

        @Option(
                value =
                        "Newey-West errors with h + 1 lags, or White's, which are enough if the projection is lag-augmented.",
                byDefault = "hac")
        StandardErrors standardErrors,

        @Option("Shrinks each path towards a polynomial.") Optional<Smoothing> smooth,

        @Option(value = "Whether to remove the bias of order 1/T, as Herbst and Johannsen do.", byDefault = "false")
        boolean biasCorrection) {
    public ProjectionOptions {

        Names.requireDistinct("variables", variables);
        Names.indicesOf("cumulate", "variable", cumulate, variables);
        Names.requireDistinct("before", before);
        if (biasCorrection && (instrument.isPresent() || smooth.isPresent())) {
            throw new InputException(
                    "bias_correction", "it is for plain least squares. Drop it, or 'instrument' and 'smooth'.");
        }
        if (variables.isEmpty()) {
            throw new InputException("variables", "list at least one series.");
        }
        if (instrument.isPresent() && (smooth.isPresent() || standardErrors == StandardErrors.CLASSICAL)) {
            throw new InputException(
                    "instrument",
                    "projections with an instrument are unsmoothed, and have robust errors. Drop 'smooth', and use hac or white.");
        }
    }
}
