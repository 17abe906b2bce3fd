package org.svarkit.forecasts.signal;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.common.chains.ChainOptions;
import org.svarkit.common.chains.ChainReport;
import org.svarkit.common.chains.Chains;
import org.svarkit.common.chains.States;
import org.svarkit.common.paths.RaggedEdge;

/**
 * A linear model that a method has fitted for itself.
 *
 * @param draws from the posterior, or else the estimate alone
 */
public record FittedModel(LinearModel estimate, List<LinearModel> draws, boolean hasChains, Dataset data) {

    /** To the data's sample, without the last dates if the estimator needs them complete and they are not. */
    public static FittedModel of(
            Configured<ModelSource<?>> step, Dataset data, int draws, ChainOptions chains, RunContext context) {
        return drawn(estimate(step.service(), step, data, context), data, draws, chains, context);
    }

    public static FittedModel drawn(
            LinearModel estimate, Dataset data, int draws, ChainOptions chains, RunContext context) {
        Posterior posterior = estimate.facet(Posterior.class).orElse(null);
        if (posterior == null) {
            return new FittedModel(estimate, List.of(estimate), false, data);
        }
        States states = Chains.run(posterior, draws, chains, context);
        posterior.simulation().ifPresent(simulation -> ChainReport.of(simulation, states, context));
        return new FittedModel(
                estimate,
                IntStream.range(0, draws)
                        .mapToObj(stream -> (LinearModel) states.draw(posterior, stream))
                        .toList(),
                states.chains() > 0,
                data);
    }

    private static <O extends Record> LinearModel estimate(
            ModelSource<O> estimator, Configured<?> step, Dataset data, RunContext context) {
        O options = step.optionsFor(estimator);
        if (estimator.estimate(
                        RaggedEdge.trimmed(data, shorter -> estimator.sample(shorter, options)), options, context)
                instanceof LinearModel linear) {
            return linear;
        }
        throw new InputException("'" + step.method()
                + "' is not a linear model or a factor model, so its forecasts have no normal form. Use another.");
    }

    public List<Signals> signals() {
        return draws.stream().map(draw -> new Signals(draw, estimate, data)).toList();
    }
}
