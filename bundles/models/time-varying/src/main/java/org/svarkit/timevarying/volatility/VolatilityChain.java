package org.svarkit.timevarying.volatility;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.volatility.VolatilityPaths;
import org.svarkit.numerics.sampling.Summaries;

/** The Gibbs sampler of a VAR with stochastic volatility, and what its states say. */
record VolatilityChain(VolatilityLayout layout, VolatilityExtras extras) implements Posterior.Gibbs {
    /** At the prior means. */
    @Override
    public double[] start(RandomGenerator random) {
        double[] state = new double[extras.end()];
        extras.outliers()
                .ifPresent(rule -> Arrays.fill(
                        state,
                        extras.start(),
                        extras.horseshoeStart(),
                        rule.usual(layout.sample().dates())));
        for (int i = 0; i < layout.size(); i++) {
            for (int j = 0; j < layout.count(); j++) {
                state[layout.coefficient(i, j)] = layout.variances()[i][j] > 0 ? layout.means()[i][j] : 0;
            }
            layout.errors().walks().get(i).start(state, random);
        }
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return new VolatilitySweep(layout, extras);
    }

    @Override
    public int usualThinning() {
        return layout.inMean().length > 0 ? 5 : 3;
    }

    @Override
    public String name(int cell) {
        return cell < extras.start() ? layout.name(cell) : extras.name(cell);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        Sample sample = layout.sample();
        Findings findings = VolatilityPaths.of(sample, states, layout.errors()::factorAt, levels)
                .withAll(Summaries.moments(layout.at(Summaries.means(states), sample.fittedRows() - 1), states))
                .withAll(extras.outliers()
                        .map(rule -> outliers(rule, states, levels))
                        .orElse(Findings.EMPTY))
                .withAll(extras.horseshoe()
                        .map(prior -> prior.summary(states, extras.horseshoeStart(), levels))
                        .orElse(Findings.EMPTY));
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

    private Findings outliers(Outliers rule, List<double[]> states, List<Double> levels) {
        VolatilitySweep sweep = new VolatilitySweep(layout, extras);
        Axis dates = Axis.dates(layout.sample().fittedDates());
        double[] means = Summaries.means(states.stream()
                .map(state -> {
                    double[][][] chances = sweep.outlierChances(rule, state);
                    return Matrix.of(chances.length, dates.size(), (row, t) -> 1 - chances[row][t][0])
                            .toArray();
                })
                .toList());
        return Findings.of(
                        "outliers",
                        LabelledArray.of(means, extras.struck(), dates)
                                .shownAs(Chart.PROBABILITIES, "Probability that a shock is an outlier"))
                .with(
                        "outlier_frequency",
                        Summaries.medians(
                                        states, (state, row) -> state[extras.probability(row)], levels, extras.struck())
                                .shownAs(Chart.TABLE, "Probability of an outlier at any date"));
    }
}
