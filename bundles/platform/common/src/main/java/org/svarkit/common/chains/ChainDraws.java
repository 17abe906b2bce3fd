package org.svarkit.common.chains;

import java.util.Optional;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;

/** A posterior whose states come from a Gibbs sampler. */
public record ChainDraws(Posterior.Gibbs chain, BiFunction<double[], RandomGenerator, Model> models)
        implements Posterior {
    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return models.apply(state, random);
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(chain);
    }
}
