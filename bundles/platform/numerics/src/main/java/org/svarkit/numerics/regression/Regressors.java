package org.svarkit.numerics.regression;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;

/**
 * The variables of a model, and its terms.
 *
 * @param variables the series to model, in model order
 * @param terms its keys stand among this record's own
 */
public record Regressors(
        @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
        List<String> variables,

        @Option(value = "", inline = true) TermOptions terms) {
    /** Refuses, under this key, any terms but a single constant. */
    public void requireConstantAlone(String key) {
        if (!terms.deterministic().equals(List.of(Deterministic.CONSTANT))
                || !terms.exogenous().isEmpty()) {
            throw new InputException(key, "this needs a model whose only term is the constant.");
        }
    }

    /** The variables with their terms, ready to give a sample. */
    public Design design() {
        return terms.design(variables);
    }
}
