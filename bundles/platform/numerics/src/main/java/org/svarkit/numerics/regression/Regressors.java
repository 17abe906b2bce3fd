package org.svarkit.numerics.regression;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;

/** The variables of a model, and its terms. */
public record Regressors(
        @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
        List<String> variables,

        @Option(value = "", inline = true) TermOptions terms) {
    public void requireConstantAlone(String key) {
        if (!terms.deterministic().equals(List.of(Deterministic.CONSTANT))
                || !terms.exogenous().isEmpty()) {
            throw new InputException(key, "this needs a model whose only term is the constant.");
        }
    }

    public Design design() {
        return terms.design(variables);
    }
}
