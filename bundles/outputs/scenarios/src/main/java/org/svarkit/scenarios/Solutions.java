package org.svarkit.scenarios;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.numerics.linear.Algebra;

/** Solves a scenario, and those that it refers to, for one set of parameters. */
final class Solutions {
    /** With ranges, means and bands have no closed form. */
    static final int SIMULATIONS = 10_000;

    private static final int SIMULATIONS_IN_A_DRAW = 32;

    private final History history;
    private final ScenarioSeries quantities;
    private final NamedScenarios named;
    private final RunContext context;
    private final Map<String, Matrix> solved = new HashMap<>();

    /**
     * Paths are [step, variable].
     *
     * @param origin the forecast without shocks
     * @param baseline the forecast given the published values
     * @param shocks [step, shock]: their means, net of the baseline's
     * @param difference what those add to the baseline
     * @param overruled see {@link Conditions#overruled}
     */
    record Solution(
            Matrix origin,
            Matrix baseline,
            Conditioning conditioning,
            Matrix shocks,
            Matrix difference,
            Set<String> overruled) {
        Matrix mean() {
            return Algebra.plus(baseline, difference);
        }
    }

    Solutions(History history, ScenarioSeries quantities, NamedScenarios named, RunContext context) {
        this.history = history;
        this.quantities = quantities;
        this.named = named;
        this.context = context;
    }

    Solution of(Scenario.Options options, RandomGenerator random) {
        Sample sample = history.model().sample();
        int horizon = options.horizon();
        Matrix origin = history.baseline(horizon, options.future());
        RaggedEdge edge = RaggedEdge.of(context.data(), sample);
        List<String> names = history.structure().shocks();
        Conditions conditions = new Conditions(
                new Bounding(quantities, origin, context.once(Bounding.Sums.class, Bounding.Sums::new)),
                sample.dates().following(horizon),
                edge);
        Matrix baseline = history.givenPublished(origin, context.data());
        options.paths().forEach(path -> conditions.add(path, name -> other(name, options, baseline)));
        options.ranges().forEach(range -> conditions.add(range, names));
        Conditioning conditioning = new Conditioning(
                history,
                Episode.future(history, horizon, options.shocks(), options.episode()),
                options.adjust().orElse(names),
                conditions.published(),
                conditions.all());
        Matrix shocks = Algebra.minus(
                conditioning.meanShocks(context.isDraw() ? SIMULATIONS_IN_A_DRAW : SIMULATIONS, random),
                conditioning.baselineShocks());
        return new Solution(origin, baseline, conditioning, shocks, history.effect(shocks), conditions.overruled());
    }

    /** The mean path of the scenario with this name, over the steps of the one that asks. */
    Matrix other(String name, Scenario.Options asking, Matrix baseline) {
        Optional<Scenario.Options> options = named.find("", name, asking);
        if (options.isEmpty()) {
            return baseline;
        }
        Matrix path = solved.get(name);
        if (path == null) {
            path = of(
                            options.get(),
                            context.random(List.copyOf(named.all().keySet()).indexOf(name)))
                    .mean();
            solved.put(name, path);
        }
        return path.block(0, 0, baseline.rows(), baseline.columns());
    }
}
