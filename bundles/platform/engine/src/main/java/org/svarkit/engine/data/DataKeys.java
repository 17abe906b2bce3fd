package org.svarkit.engine.data;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.engine.options.TargetFrequency;

/** The key {@code data} of an analysis file. */
public record DataKeys(
        @Option("The data file, or several to join by date.")
        Optional<Either<String, List<Either<String, File>>>> file,

        @Option("The step that reads the files. Without a method, the options are for the reader that recognises each.")
        Optional<Object> reader,

        @Option("The date of the first row of an undated file.")
        Optional<Period> start,

        @Option("The frequency to convert all files to. A file of a lower one needs the rule keep.")
        Optional<TargetFrequency> frequency,

        @Option("How frequency is converted: one rule, or one for each series named. Default: mean.")
        Optional<Either<Conversion.Rule, Map<String, Conversion.Rule>>> aggregate,

        @Option(value = "New series, each by a formula.", byDefault = "{}")
        Map<String, String> series,

        @Option("What charts call a series, with its unit, as in {\"rate\": \"Policy rate, %\"}.")
        Optional<Map<String, String>> labels,

        @Option("The first and the last date, including the initial lags.")
        Optional<List<Period>> sample) {

    /** A file with settings of its own. */
    public record File(
            @Option("The file.") String path,

            @Option("The reader of this file, or its options.")
            Optional<Object> reader,

            @Option("The date of its first row, if it has no dates.")
            Optional<Period> start,

            @Option("New names for some of its series.") Optional<Map<String, String>> rename,

            @Option("The only series to take from it, by their names in the file.")
            Optional<List<String>> keep,

            @Option("What to put before the names of its series, except those renamed.")
            Optional<String> prefix,

            @Option("New series by formula, at the file's own dates, before any conversion.")
            Optional<Map<String, String>> series) {}

    public DataKeys {
        if (sample.isPresent() && sample.get().size() != 2) {
            throw new InputException(
                    "sample", "give two dates, the first and the last, as in [\"1965Q1\", \"2007Q4\"].");
        }
        if (aggregate.isPresent() && frequency.isEmpty()) {
            throw new InputException(
                    "aggregate", "there is no frequency to convert to. Add one, as in \"frequency\": \"quarterly\".");
        }
    }

    List<File> files() {
        return file.map(given -> given.map(
                        one -> List.of(plain(one)),
                        many -> many.stream()
                                .map(entry -> entry.map(DataKeys::plain, own -> own))
                                .toList()))
                .orElse(List.of());
    }

    private static File plain(String path) {
        return new File(
                path,
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty(),
                Optional.empty());
    }
}
