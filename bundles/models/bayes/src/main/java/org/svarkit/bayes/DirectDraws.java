package org.svarkit.bayes;

import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;

/** A posterior that needs no chain. */
public record DirectDraws(Function<RandomGenerator, Model> posterior, Optional<Function<RandomGenerator, Model>> prior)
        implements Posterior {
    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return posterior.apply(random);
    }
}
