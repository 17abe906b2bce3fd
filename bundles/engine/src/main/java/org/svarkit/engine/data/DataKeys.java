package org.svarkit.engine.data;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;

/** The key {@code data} of an analysis file. */
record DataKeys(
        @Option("The data file, or several to join by date.")
        Optional<Either<String, List<String>>> file,

        @Option("The step that reads the files. Default: the reader that recognises each.")
        Optional<Object> reader,

        @Option("The date of the first row of an undated file.")
        Optional<Period> start,

        @Option(value = "New series, each by a formula.", byDefault = "{}")
        Map<String, String> series,

        @Option("The first and the last date, including the initial lags.")
        Optional<List<Period>> sample) {

    DataKeys {
        if (sample.isPresent() && sample.get().size() != 2) {
            throw new InputException(
                    "sample", "give two dates, the first and the last, as in [\"1965Q1\", \"2007Q4\"].");
        }
    }

    List<String> files() {
        return file.map(given -> given.map(List::of, many -> many)).orElse(List.of());
    }
}
