package org.svarkit.api.model;

import java.util.List;
import java.util.Optional;

/**
 * One unit of a stacked model, such as a country.
 *
 * @param name such as US
 * @param variables its variables by their plain names, such as gdp
 * @param series the same as the stacked model names them, such as US.gdp
 * @param ownSample its own dates and values, with the model's terms, if it was fitted to more dates than the model's sample has
 */
public record Unit(String name, List<String> variables, List<String> series, Optional<Sample> ownSample) {
    /** Copies the lists. */
    public Unit {
        variables = List.copyOf(variables);
        series = List.copyOf(series);
    }

    /** A unit that was fitted to the model's own sample. */
    public Unit(String name, List<String> variables, List<String> series) {
        this(name, variables, series, Optional.empty());
    }

    /** With its variables named as the stacked model names them. */
    public Unit inFull() {
        return new Unit(name, series, series, ownSample);
    }

    /** The same unit, fitted to this sample. */
    public Unit withOwnSample(Sample sample) {
        return new Unit(name, variables, series, Optional.of(sample));
    }
}
