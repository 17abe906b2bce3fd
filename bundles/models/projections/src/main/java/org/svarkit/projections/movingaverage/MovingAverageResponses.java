package org.svarkit.projections.movingaverage;

import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.ChainReport;
import org.svarkit.common.chains.Chains;
import org.svarkit.common.chains.States;

/** The structural moving average as an output, which runs its own chains. */
@Component(
        service = Output.class,
        property = {Method.NAME + "=structural-moving-average", Method.FORMER_PROVIDER + "=org.svarkit.bayes"})
public final class MovingAverageResponses implements Output<MovingAverageResponses.Options> {

    public record Options(
            @Option(value = "", inline = true) MovingAverageOptions model,

            @Option(value = "The number of draws to keep.", byDefault = "2000", min = 20, max = 1_000_000)
            int draws,

            @Option(value = "The probability of each band.", byDefault = "[0.68, 0.9]")
            List<Double> levels,

            @Option(value = "", inline = true) ChainOptions chains) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The posterior of responses that have a prior of their own, with no VAR, so that shocks need not be recoverable from past data. The data fix only the autocovariances; all else stays as the prior has it.",
                "Plagborg-Møller (2019); Kilian and Lütkepohl (2017), section 13.7.2",
                "{\"method\": \"structural-moving-average\", \"variables\": [\"growth\", \"inflation\"], \"shocks\": [\"demand\", \"cost\"], \"horizon\": 6, \"beliefs\": [{\"variable\": \"inflation\", \"shock\": \"demand\", \"means\": [0.3], \"sds\": [0.1]}]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        ResponseChain.of(outline.data(), options.model());
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        ResponseChain chain = ResponseChain.of(context.data(), options.model());
        States states = Chains.run(chain, options.draws(), options.chains(), context);
        RandomGenerator random = context.random();
        List<double[]> prior = Stream.generate(() -> chain.fromPrior(random))
                .limit(options.draws())
                .toList();
        return Findings.EMPTY
                .with(
                        "estimate",
                        chain.medians(states.rows(), options.levels())
                                .shownAs(Chart.LINES, "Responses of the structural moving average: posterior medians"))
                .with("prior", chain.medians(prior, options.levels()).shownAs(Chart.LINES, "The same under the prior"))
                .with("chain", ChainReport.of(chain, states, context));
    }
}
