package org.svarkit.instruments;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Names;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;

/** Responses with confidence sets that hold however weak the instrument is. */
@Component(service = Output.class, property = Method.NAME + "=anderson-rubin")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class AndersonRubin implements Output<AndersonRubin.Options> {

    public record Options(
            @Option(value = "The instrument.", refers = Option.Refers.SERIES)
            Series instrument,

            @Option(value = "The variable that the shock raises by 1 on impact.", refers = Option.Refers.VARIABLE)
            String raises,

            @Option(value = "The last horizon.", byDefault = "20", min = 0, max = 1000)
            int horizon,

            @Option(
                    value = "Variables whose responses are summed over the horizons.",
                    byDefault = "[]",
                    refers = Option.Refers.VARIABLE)
            List<String> cumulate,

            @Option(value = "The coverage of each set.", byDefault = "[0.68, 0.9]", followsInference = true)
            List<Double> levels,

            @Option(
                    value = "The autocovariances to allow for by Bartlett weights.",
                    byDefault = "0",
                    min = 0,
                    max = 1000)
            int hacLags) {
        public Options {
            Band.checkLevels(levels);
            Names.requireDistinct("cumulate", cumulate);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses to an instrumented shock, with confidence sets that are valid for a weak instrument and may be unbounded.",
                "Anderson and Rubin (1949); Montiel Olea, Stock and Watson (2021); Kilian and Lütkepohl (2017), section 15.2.1",
                "{\"method\": \"anderson-rubin\", \"instrument\": \"surprises\", \"raises\": \"rate\"}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "its sets invert a test on one regression of the residuals. For an instrument whose effects depend on a state use state-projections.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        int variable = Names.indexOf("raises", "variable", options.raises(), model.variables());
        RobustSets sets = new RobustSets(model, options.instrument(), variable, options.hacLags());
        return Findings.of("estimate", sets.responses(options.horizon(), options.cumulate(), options.levels(), context))
                .with("first_stage", sets.firstStage().findings());
    }
}
