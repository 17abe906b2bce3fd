package org.svarkit.panels;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.TermOptions;

/** The options of every model of several units, such as countries. A long table gives their series names like US.gdp. */
public record UnitOptions(
        @Option(
                value = "The variables of each unit. Without them, each unit has one series, which bears its name.",
                byDefault = "[]")
        List<String> variables,

        @Option(
                value =
                        "The units, in model order; each has its own coefficients on the terms. Default: all that the data have.",
                byDefault = "[]")
        List<String> units,

        @Option(value = "The number of lags.", min = 1, max = 1000)
        int lags,

        @Option(value = "", inline = true) TermOptions terms) {
    public UnitOptions {
        Names.requireDistinct("variables", variables);
        Names.requireDistinct("units", units);
    }

    /** @param coefficients the most that one unit's equations need observations for, beside the terms */
    Sample sample(Dataset data, List<String> series, int order, int coefficients) {
        Sample sample = terms.design(series).sample(data, order);
        int needed = coefficients + sample.terms().size();
        if (sample.fittedRows() < needed) {
            throw new InputException(
                    "lags",
                    "the sample " + sample.dates() + " leaves " + sample.fittedRows()
                            + " observations, and each unit needs " + needed
                            + ". Use fewer lags or variables, or a longer sample.");
        }
        return sample;
    }
}
