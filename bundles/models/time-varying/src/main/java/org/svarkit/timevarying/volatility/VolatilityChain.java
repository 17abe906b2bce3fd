package org.svarkit.timevarying.volatility;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.timevarying.VolatilityPaths;

/** The Gibbs sampler of a VAR with stochastic volatility, and what its states say. */
record VolatilityChain(VolatilityLayout layout, VolatilityOptions options) implements Posterior.Gibbs {
    /** At the prior means. */
    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double[layout.walks().get(layout.size() - 1).end()];
        for (int i = 0; i < layout.size(); i++) {
            for (int j = 0; j < layout.count(); j++) {
                state[layout.coefficient(i, j)] = layout.variances()[i][j] > 0 ? layout.means()[i][j] : 0;
            }
            layout.walks().get(i).start(state, random);
        }
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return new VolatilitySweep(layout, options);
    }

    @Override
    public int usualThinning() {
        return 5;
    }

    @Override
    public String name(int cell) {
        return layout.name(cell);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        Sample sample = layout.sample();
        Findings findings = VolatilityPaths.of(sample, states, layout::factorAt, levels)
                .withAll(Summaries.moments(layout.at(Summaries.means(states), sample.fittedRows() - 1), states));
        return layout.inMean().length == 0
                ? findings
                : findings.with(
                        "volatility_effects",
                        Summaries.medians(
                                        states,
                                        (state, cell) -> state[layout.size() * layout.count() + cell],
                                        levels,
                                        new Axis("equation", sample.variables()),
                                        new Axis(
                                                "volatility",
                                                Arrays.stream(layout.inMean())
                                                        .mapToObj(sample.variables()::get)
                                                        .toList()))
                                .shownAs(Chart.TABLE, "Effect of each shock's standard deviation on each variable"));
    }
}
