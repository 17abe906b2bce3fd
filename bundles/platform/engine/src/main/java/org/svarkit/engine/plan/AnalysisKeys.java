package org.svarkit.engine.plan;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.api.run.Analysis;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.options.Scope;

/** The top level of an analysis file. The steps are bound one by one, as each needs the outline of the earlier ones. */
public record AnalysisKeys(
        @Option(value = "The version of the file format.", byDefault = "1", min = 1)
        int format,

        @Option("A title for the report.") Optional<String> title,

        @Option(value = "The plugins that the analysis needs. None is installed unasked.", byDefault = "[]")
        List<RequiredPlugin> requires,

        @Option("The data: file, series and sample.") Optional<Object> data,
        @Option("The step that estimates the model.") Optional<Object> model,
        @Option("The step that identifies the shocks.") Optional<Object> identification,
        @Option("The step that measures uncertainty.") Optional<Object> inference,

        @Option(
                value =
                        "Series in your units, each by a formula of the model's, such as {\"inflation\": \"prices - lag(prices, 4)\"}. They are formed in every draw.",
                byDefault = "{}")
        Map<String, String> derived,

        @Option("The steps that compute what is reported.") Optional<List<Object>> outputs,

        @Option(value = "Exporters to run beside the default ones.", byDefault = "[]")
        List<Object> exports,

        @Option(value = "How results are shown.", inline = true)
        PresentationKeys presentation,

        @Option(
                "Alternatives for any keys, such as {\"model.lags\": [2, 4]}. Every combination is run, and they are compared.")
        Optional<Map<String, Object>> sweep,

        @Option(value = "The seed of all random numbers.", byDefault = "1")
        long seed) {

    public static AnalysisKeys of(Analysis analysis, Scope scope) {
        if (analysis.keys().get("format") instanceof Long format && format > Analysis.FORMAT) {
            throw new InputException(
                    "format",
                    "this version reads format " + Analysis.FORMAT + ", not " + format + ". Use a later SvarKit.");
        }
        return (AnalysisKeys) new RecordType(AnalysisKeys.class)
                .convert(analysis.without("$schema").keys(), scope);
    }
}
