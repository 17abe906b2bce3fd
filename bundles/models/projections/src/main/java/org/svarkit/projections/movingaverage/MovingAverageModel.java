package org.svarkit.projections.movingaverage;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;

/** Responses estimated directly, under a prior on them (Kilian and Lütkepohl 2017, section 13.7.2). */
@Component(service = DirectEstimator.class, property = Method.NAME + "=structural-moving-average")
public final class MovingAverageModel implements DirectEstimator<MovingAverageModel.Options> {

    public record Options(
            @Option(value = "", inline = true) MovingAverageOptions model,

            @Option(
                    value =
                            "The sweeps of the chain whose second half gives the point estimate. The inference posterior runs chains of its own.",
                    byDefault = "1000",
                    min = 2,
                    max = 1_000_000)
            int pilotSweeps) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The posterior of responses that have a prior of their own, with no VAR, so that shocks need not be recoverable from past data. The data fix only the autocovariances; all else stays as the prior has it.",
                "Plagborg-Møller (2019); Kilian and Lütkepohl (2017), section 13.7.2",
                "{\"method\": \"structural-moving-average\", \"variables\": [\"growth\", \"inflation\"], \"shocks\": [\"demand\", \"cost\"], \"horizon\": 6, \"beliefs\": [{\"variable\": \"inflation\", \"shock\": \"demand\", \"means\": [0.3], \"sds\": [0.1]}]}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.model().shocks());
    }

    @Override
    public boolean hasAllShocks(Options options) {
        return true;
    }

    @Override
    public int horizon(Options options) {
        return options.model().horizon();
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        ResponseChain.of(data, options.model());
        return Optional.of(options.model().sample(data));
    }

    @Override
    public DirectModel estimate(Dataset data, Options options, RunContext context) {
        ResponseChain chain = ResponseChain.of(data, options.model());
        int burnIn = options.pilotSweeps() / 2;
        RandomGenerator random = context.random();
        BiConsumer<double[], RandomGenerator> sweeper = chain.sweeper(burnIn);
        double[] state = chain.start(random);
        List<double[]> kept = new ArrayList<>();
        for (int sweep = 0; sweep < options.pilotSweeps(); sweep++) {
            context.checkCancelled();
            sweeper.accept(state, random);
            if (sweep >= burnIn) {
                kept.add(state.clone());
            }
        }
        DirectModel medians = new DirectModel(options.model().sample(data), chain.medians(kept, List.of()));
        return medians.with(Posterior.class, new ResponsePosterior(medians, chain))
                .withDetails(Findings.of(
                        "pilot_medians", medians.responses().shownAs(Chart.NONE, "Medians of the pilot chain")));
    }

    private record ResponsePosterior(DirectModel layout, ResponseChain chain) implements Posterior {
        @Override
        public Model draw(double[] state, RandomGenerator random) {
            return layout.withResponses(chain.beliefs().responses(state));
        }

        @Override
        public Optional<Simulation> simulation() {
            return Optional.of(chain);
        }

        @Override
        public Optional<Function<RandomGenerator, Model>> prior() {
            return Optional.of(random -> draw(chain.fromPrior(random), random));
        }
    }
}
