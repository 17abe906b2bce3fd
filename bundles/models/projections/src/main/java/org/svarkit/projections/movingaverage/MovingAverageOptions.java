package org.svarkit.projections.movingaverage;

import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Design;

/** The options that the model and the output {@code structural-moving-average} share, and the prior that they state. */
public record MovingAverageOptions(
        @Option(value = "The series, which must be stationary. Their means are removed.", refers = Option.Refers.SERIES)
        List<String> variables,

        @Option("One shock for each variable, which it raises on impact.")
        List<String> shocks,

        @Option(
                value = "The order of the moving average: responses are 0 after this horizon.",
                byDefault = "12",
                min = 0,
                max = 200)
        int horizon,

        @Option("The prior of each response that you have beliefs about. The others have mean 0.")
        List<PathBelief> beliefs,

        @Option(
                value = "The correlation of neighbouring horizons, where a belief gives none.",
                byDefault = "0.9",
                min = 0,
                max = 0.9999)
        double smoothness,

        @Option(
                value =
                        "The prior median of each shock's impact on its own variable. Default: half that variable's standard deviation.",
                min = Double.MIN_NORMAL)
        Optional<List<Double>> sizes,

        @Option(value = "The prior standard deviation of the logs of these impacts.", byDefault = "1", min = 0)
        double sizeSd) {
    private static final int MOST_RESPONSES = 1500;
    private static final double USUAL_SPREAD = 0.5;

    public MovingAverageOptions {

        Names.requireDistinct("shocks", shocks);
        Names.requireDistinct(
                "beliefs",
                beliefs.stream()
                        .map(belief -> belief.variable() + " to " + belief.shock())
                        .toList());
        if (shocks.size() != variables.size()
                || sizes.filter(given -> given.size() != variables.size()).isPresent()) {
            throw new InputException(
                    shocks.size() == variables.size() ? "sizes" : "shocks",
                    "give one for each of the " + variables.size() + " variables.");
        }
        if ((long) variables.size() * variables.size() * (horizon + 1) > MOST_RESPONSES) {
            throw new InputException(
                    "horizon",
                    "there would be more than " + MOST_RESPONSES
                            + " responses to estimate. Use fewer horizons or variables.");
        }
    }

    Sample sample(Dataset data) {
        return new Design(variables, List.of(), List.of(), 0).sample(data, 0);
    }

    /** [date, variable], less their means. */
    Matrix values(Dataset data) {
        Matrix values = Algebra.centred(sample(data).values());
        if (values.rows() < 4 * (horizon + 1)) {
            throw new InputException(
                    "horizon",
                    "Whittle's likelihood needs a sample far longer than the horizon, and there are " + values.rows()
                            + " dates. Use at most " + (values.rows() / 4 - 1) + ".");
        }
        return values;
    }

    ResponseBeliefs prior(Matrix values) {
        int size = values.columns();
        int terms = horizon + 1;
        double[] deviations = IntStream.range(0, size)
                .mapToDouble(i -> Subspaces.length(values.column(i)) / Math.sqrt(values.rows()))
                .toArray();
        PathBelief[][] given = new PathBelief[size][size];
        for (PathBelief belief : beliefs) {
            given[Names.indexOf("beliefs", "variable", belief.variable(), variables)][
                    Names.indexOf("beliefs", "shock", belief.shock(), shocks)] = belief;
        }
        BiFunction<Integer, Integer, Optional<PathBelief>> about =
                (variable, shock) -> Optional.ofNullable(given[variable][shock]);
        // A shock raises its own variable by 1 on impact, before its size is applied.
        double[] means = Cube.of(
                        size,
                        size,
                        terms,
                        (variable, shock, lag) -> variable == shock && lag == 0
                                ? 1
                                : about.apply(variable, shock)
                                        .map(belief -> at(belief.means(), lag))
                                        .orElse(0.0))
                .toArray();
        double[] spreads = Cube.of(
                        size,
                        size,
                        terms,
                        (variable, shock, lag) -> variable == shock && lag == 0
                                ? 0
                                : about.apply(variable, shock)
                                        .flatMap(PathBelief::sds)
                                        .map(sds -> at(sds, lag))
                                        .orElse(USUAL_SPREAD * deviations[variable] / deviations[shock]))
                .toArray();
        double[] correlations = Matrix.of(
                        size,
                        size,
                        (variable, shock) -> about.apply(variable, shock)
                                .flatMap(PathBelief::smoothness)
                                .orElse(smoothness))
                .toArray();
        double[] medians = IntStream.range(0, size)
                .mapToDouble(j -> sizes.map(own -> own.get(j)).orElse(USUAL_SPREAD * deviations[j]))
                .toArray();
        return new ResponseBeliefs(means, spreads, correlations, medians, sizeSd);
    }

    private static double at(List<Double> path, int lag) {
        return path.get(Math.min(lag, path.size() - 1));
    }
}
