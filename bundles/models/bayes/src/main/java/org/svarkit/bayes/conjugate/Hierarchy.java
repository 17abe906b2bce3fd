package org.svarkit.bayes.conjugate;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.sampling.Mode;
import org.svarkit.numerics.sampling.Summaries;

/** The posterior of hyperparameters, with coefficients and covariance integrated out (Giannone, Lenza and Primiceri 2015). */
final class Hierarchy implements Posterior, Posterior.Kernel {
    private final Minnesota family;
    private final double[] values;
    private final List<Hyperparameter> free;
    /** A chain repeats its state after each rejection. */
    private volatile @Nullable Conditional last;

    private record Conditional(double[] values, BlockWishart posterior) {}

    /** @param values all hyperparameters; the free ones at a good starting point */
    Hierarchy(Minnesota family, double[] values, List<Hyperparameter> free) {
        this.family = family;
        this.values = values.clone();
        this.free = List.copyOf(free);
    }

    /** All hyperparameters, the free ones where their density in their own units is highest. */
    double[] mode() {
        return valuesAt(Mode.find(state -> logPosterior(valuesAt(state)), centre()));
    }

    private double logPosterior(double[] all) {
        return family.logMarginalLikelihood(all) + logPrior(all);
    }

    double logPrior(double[] all) {
        double sum = 0;
        for (Hyperparameter one : free) {
            sum += one.logPrior().applyAsDouble(all[one.index()]);
        }
        return sum;
    }

    private double[] valuesAt(double[] state) {
        double[] all = values.clone();
        for (int i = 0; i < state.length; i++) {
            all[free.get(i).index()] = free.get(i).value(state[i]);
        }
        return all;
    }

    @Override
    public double[] centre() {
        return free.stream()
                .mapToDouble(one -> one.coordinate(values[one.index()]))
                .toArray();
    }

    @Override
    public double logDensity(double[] state) {
        double sum = logPosterior(valuesAt(state));
        for (int i = 0; i < state.length; i++) {
            sum += free.get(i).logJacobian(state[i]);
        }
        return sum;
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        double[] all = valuesAt(state);
        Conditional known = last;
        if (known == null || !Arrays.equals(known.values(), all)) {
            known = new Conditional(all, family.inBlocks(family.posterior(family.prior(all), all), all));
            last = known;
        }
        return family.scaled(known.posterior().draw(random), all);
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public String name(int cell) {
        return free.get(cell).name();
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        return Findings.of(
                "hyperparameters",
                Summaries.medians(
                                states,
                                (state, i) -> free.get(i).value(state[i]),
                                levels,
                                new Axis(
                                        "hyperparameter",
                                        free.stream().map(Hyperparameter::name).toList()))
                        .shownAs(Chart.TABLE, "Posterior of the hyperparameters"));
    }
}
