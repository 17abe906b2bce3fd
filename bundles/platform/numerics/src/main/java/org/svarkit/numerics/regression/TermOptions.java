package org.svarkit.numerics.regression;

import java.util.List;
import org.svarkit.api.method.Option;

/**
 * The options of a model's regressors other than its lags.
 *
 * @param deterministic the deterministic terms
 * @param exogenous series that enter every equation but are not modelled
 * @param exogenousLags lags of the exogenous series, beside their current values
 */
public record TermOptions(
        @Option(
                value =
                        "The deterministic terms. The trend is 1 at the first date of the sample; seasonal terms are centred.",
                byDefault = "[\"constant\"]")
        List<Deterministic> deterministic,

        @Option(
                value = "Series that enter every equation but are not modelled.",
                byDefault = "[]",
                refers = Option.Refers.SERIES)
        List<String> exogenous,

        @Option(
                value = "Lags of the exogenous series, beside their current values.",
                byDefault = "0",
                min = 0,
                max = 1000)
        int exogenousLags) {

    /** These terms with the given variables, ready to give a sample. */
    public Design design(List<String> variables) {
        return new Design(variables, deterministic, exogenous, exogenousLags);
    }
}
