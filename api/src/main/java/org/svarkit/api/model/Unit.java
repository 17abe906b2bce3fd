package org.svarkit.api.model;

import java.util.List;

/**
 * One unit of a stacked model, such as a country.
 *
 * @param variables its variables by their plain names, such as gdp
 * @param series the same as the stacked model names them, such as US.gdp
 */
public record Unit(String name, List<String> variables, List<String> series) {
    public Unit {
        variables = List.copyOf(variables);
        series = List.copyOf(series);
    }
}
