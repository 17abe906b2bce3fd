package org.svarkit.bayes;

import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.NormalWishart;

/** A model of mean-adjusted data, written for the data themselves: its constant is A(1) times the means. */
record Demeaned(Sample sample, Matrix means, Posterior centred) implements Posterior {
    static LinearModel of(Sample sample, Function<Sample, LinearModel> fit) {
        LinearModel model = fit.apply(new Sample(
                        sample.variables(),
                        sample.dates(),
                        Algebra.centred(sample.values()),
                        sample.initialRows(),
                        List.of())
                .withExogenousBlocks(sample.exogenousBlocks()));
        Demeaned posterior = new Demeaned(
                sample,
                Stacks.column(Algebra.columnMeans(sample.values())),
                model.facet(Posterior.class).orElseThrow());
        return posterior.restored(model).with(Posterior.class, posterior);
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        return restored(centred.draw(state, random));
    }

    @Override
    public Optional<Simulation> simulation() {
        return centred.simulation();
    }

    @Override
    public Optional<Function<RandomGenerator, Model>> prior() {
        return centred.prior().map(prior -> prior.andThen(this::restored));
    }

    private LinearModel restored(Model fitted) {
        LinearModel model = (LinearModel) fitted;
        LinearModel restored = new LinearModel(
                sample,
                model.slopes(),
                Algebra.times(Companion.atOne(model.slopes()), means),
                new LinearModel.Covariance(model.covariance(), model.divisor(), model.regressors() + 1));
        for (Class<?> facet : List.of(Findings.class, OwnShocks.class, ErrorScales.class, NormalWishart.class)) {
            restored = copy(facet, model, restored);
        }
        return restored;
    }

    private static <T> LinearModel copy(Class<T> type, LinearModel from, LinearModel to) {
        return from.facet(type).map(facet -> to.with(type, facet)).orElse(to);
    }
}
