package org.svarkit.projections.movingaverage;

import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;

/** The Markov chain of the responses, on the standard normal numbers behind their prior. */
record ResponseChain(Matrix values, ResponseBeliefs beliefs, LabelledArray shape) implements Posterior.Gibbs {
    /** Chains start at this share of the prior's standard deviation: apart, but seldom beyond a flip of a root. */
    private static final double START_SPREAD = 0.3;

    static ResponseChain of(Dataset data, MovingAverageOptions options) {
        Matrix values = options.values(data);
        ResponseBeliefs beliefs = options.prior(values);
        return new ResponseChain(
                values,
                beliefs,
                LabelledArray.of(
                        beliefs.means(),
                        new Axis("variable", options.variables()),
                        new Axis("shock", options.shocks()),
                        Axis.range("horizon", 0, options.horizon())));
    }

    double[] fromPrior(RandomGenerator random) {
        return Variates.normals(beliefs.dimension(), random);
    }

    /** The medians of the responses in these states, with bands. */
    LabelledArray medians(List<double[]> states, List<Double> levels) {
        return Summaries.medians(
                states.stream().map(beliefs::responses).toList(),
                (responses, cell) -> responses[cell],
                levels,
                shape.axes().toArray(Axis[]::new));
    }

    @Override
    public String name(int cell) {
        return cell < shape.size()
                ? "response(" + String.join(", ", shape.labels(cell)) + ")"
                : "the size of " + shape.axes().get(1).label(cell - shape.size());
    }

    @Override
    public double[] start(RandomGenerator random) {
        return Arrays.stream(fromPrior(random))
                .map(normal -> START_SPREAD * normal)
                .toArray();
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return sweeper(0);
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper(int burnIn) {
        Whittle likelihood = new Whittle(values, beliefs.terms());
        return new Hamiltonian(
                (state, gradient) -> beliefs.logPosterior(likelihood, state, gradient), beliefs.dimension(), burnIn);
    }

    @Override
    public boolean learns() {
        return true;
    }
}
