package org.svarkit.projections.states;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Option;

/** The options that the model and the output {@code state-projections} share. */
public record StateOptions(
        @Option(value = "The series whose responses are wanted.", refers = Option.Refers.SERIES)
        List<String> variables,

        @Option("The shock, or with an instrument the series that it moves.")
        Series shock,

        @Option("An instrument for that series.") Optional<Series> instrument,

        @Option(
                "The weight of the high state, from 0 to 1, such as a recession dummy. It is lagged one period. Without it there is one state.")
        Optional<Series> state,

        @Option(
                value = "The lags of the variables and of the shock that are controlled for.",
                byDefault = "4",
                min = 0,
                max = 1000)
        int lags,

        @Option(value = "The last horizon; 0 is impact.", byDefault = "12", min = 0, max = 1000)
        int horizon,

        @Option(
                value = "Whether no shock can change the state, as with seasons or a foreign policy regime.",
                byDefault = "false",
                onlyWith = "state")
        boolean exogenousState) {

    public StateOptions {
        if (variables.isEmpty()) {
            throw new InputException("variables", "list at least one series.");
        }
        Names.requireDistinct("variables", variables);
    }
}
