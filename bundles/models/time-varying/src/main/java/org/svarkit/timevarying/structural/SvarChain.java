package org.svarkit.timevarying.structural;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.timevarying.structural.SvarLayout.Parameter;

/**
 * The Gibbs sampler of {@link VolatilitySvar}, and what its states say.
 *
 * @param reference the impact whose order and signs each state takes
 */
record SvarChain(SvarLayout layout, Optional<Matrix> reference) implements Posterior.Gibbs {
    /** A Bayes factor of 20 for moving variances. */
    private static final double STRONG_EVIDENCE = 3;

    private static final double NEARLY_NORMAL = 20;

    /** At the prior means, with equations that mix the variables at random. */
    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double
                [layout.horseshoeStart()
                        + layout.horseshoe().map(prior -> prior.names().size()).orElse(0)];
        System.arraycopy(
                Matrix.of(
                                layout.size(),
                                layout.count(),
                                (i, j) -> layout.variances()[i][j] > 0
                                        ? layout.means().get(i, j)
                                        : 0)
                        .toArray(),
                0,
                state,
                0,
                layout.row(0));
        for (int i = 0; i < layout.size(); i++) {
            for (int j : layout.free()[i]) {
                state[layout.row(i) + j] = (i == j ? 1 : 0.2 * random.nextGaussian()) / Math.sqrt(layout.scales()[j]);
            }
            if (layout.options().hasVolatility()) {
                state[layout.at(i, Parameter.STEP)] = Math.sqrt(layout.options().volatilityScale());
                state[layout.at(i, Parameter.PERSISTENCE)] = random.nextDouble(0.5, 0.95);
                state[layout.at(i, Parameter.LOG_STEP_VARIANCE)] =
                        Math.log(layout.options().volatilityScale());
            }
            state[layout.at(i, Parameter.FREEDOM)] = layout.options().hasTails() ? random.nextDouble(4, 20) : 0;
        }
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return new SvarSweep(layout)
                .andThen((state, random) -> reference.ifPresent(impact -> layout.match(state, impact)));
    }

    @Override
    public int usualThinning() {
        return 5;
    }

    @Override
    public String name(int cell) {
        return layout.names().get(cell);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        Axis shocks = new Axis("shock", layout.sample().variables());
        BiFunction<Parameter, String, LabelledArray> table = (parameter, title) -> Summaries.medians(
                        states, (state, shock) -> state[layout.at(shock, parameter)], levels, shocks)
                .shownAs(Chart.TABLE, title);
        Findings findings = Summaries.moments(layout.model(Summaries.means(states), Optional.empty()), states)
                .withAll(layout.horseshoe()
                        .map(prior -> prior.summary(states, layout.horseshoeStart(), levels))
                        .orElse(Findings.EMPTY));
        Set<Integer> plain = IntStream.range(0, layout.size()).boxed().collect(Collectors.toCollection(TreeSet::new));
        if (layout.options().hasVolatility()) {
            int[] cells = IntStream.range(0, layout.size())
                    .flatMap(shock -> IntStream.range(layout.path(shock), layout.path(shock) + layout.dates()))
                    .toArray();
            double[] evidence = IntStream.range(0, layout.size())
                    .mapToDouble(shock -> logBayesFactor(states, shock))
                    .toArray();
            plain.removeIf(shock -> evidence[shock] > STRONG_EVIDENCE);
            findings = findings.with(
                            "structural_sd",
                            Summaries.medians(
                                            states,
                                            (state, k) -> Math.exp(state[cells[k]] / 2),
                                            levels,
                                            shocks,
                                            Axis.dates(layout.sample().fittedDates()))
                                    .shownAs(Chart.LINES, "Standard deviation of each shock"))
                    .with("volatility_step", table.apply(Parameter.STEP, "Size of a step in each log variance"))
                    .with(
                            "volatility_persistence",
                            table.apply(Parameter.PERSISTENCE, "Persistence of each log variance"))
                    .with(
                            "log_bayes_factor",
                            LabelledArray.of(evidence, shocks)
                                    .shownAs(
                                            Chart.TABLE,
                                            "Log Bayes factor for a moving variance, against a constant one"));
        }
        if (layout.options().hasTails()) {
            LabelledArray freedom = table.apply(Parameter.FREEDOM, "Degrees of freedom of each shock");
            plain.removeIf(shock -> freedom.value(shock) < NEARLY_NORMAL);
            findings = findings.with("degrees_of_freedom", freedom);
        }
        if (plain.size() > 1 && layout.options().structural().isEmpty()) {
            context.warn(
                    "shocks-not-identified",
                    "The shocks " + Names.list(plain.stream().map(shocks::label).toList())
                            + " may all be normal with a constant variance, so the data do not tell them apart. Interpret only the others, or state zeros under 'structural'.");
        }
        return findings;
    }

    /** Savage and Dickey's ratio: ω's prior density at 0, which is 1/√(2c), over the mean of its conditional ones. */
    private double logBayesFactor(List<double[]> states, int shock) {
        double[] logs = states.stream()
                .mapToDouble(state -> state[layout.at(shock, Parameter.LOG_DENSITY_AT_ZERO)])
                .toArray();
        double highest = Arrays.stream(logs).max().orElseThrow();
        return -Math.log(2 * layout.options().volatilityScale()) / 2
                - highest
                - Math.log(Arrays.stream(logs)
                        .map(log -> Math.exp(log - highest))
                        .average()
                        .orElseThrow());
    }
}
