package org.svarkit.projections.linear;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Band;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.statistics.Quantiles;
import org.svarkit.projections.core.ErrorFactor;
import org.svarkit.projections.core.Response;

/** Bands that cover a whole path: its standard errors times a quantile of its largest absolute t (Montiel Olea and Plagborg-Møller 2019). */
final class JointPaths {
    private static final int SIMULATIONS = 10_000;

    private JointPaths() {}

    /** @param responses by path, each of so many steps */
    static List<Band> bands(
            List<Response> responses, int steps, int hacLags, List<Double> levels, RandomGenerator random) {
        List<double[]> widths = IntStream.range(0, responses.size() / steps)
                .mapToObj(
                        path -> critical(responses.subList(path * steps, (path + 1) * steps), hacLags, levels, random))
                .toList();
        Matrix values = Matrix.adopt(widths.size(), steps, Response.values(responses));
        Matrix errors = Matrix.adopt(widths.size(), steps, Response.standardErrors(responses));
        return IntStream.range(0, levels.size())
                .mapToObj(level -> {
                    IntFunction<double[]> end = side -> Matrix.of(
                                    widths.size(),
                                    steps,
                                    (path, h) ->
                                            values.get(path, h) + side * widths.get(path)[level] * errors.get(path, h))
                            .toArray();
                    return new Band(levels.get(level), end.apply(-1), end.apply(1));
                })
                .toList();
    }

    private static double[] critical(List<Response> path, int hacLags, List<Double> levels, RandomGenerator random) {
        double[] errors = Response.standardErrors(path);
        double least = 1e-9 * Arrays.stream(errors).max().orElseThrow();
        // A response that is fixed by construction has only rounding for scores.
        Matrix factor = Stacks.rows(
                ErrorFactor.neweyWest(
                                path.stream()
                                        .map(response -> response.influence().get())
                                        .toList(),
                                hacLags)
                        .scaledTo(Arrays.stream(errors)
                                .map(error -> error > least ? 1 : 0)
                                .toArray())
                        .rows(),
                path.size());
        Subspaces.Directions correlations = Subspaces.of(Algebra.crossProduct(factor, factor));
        Matrix root = Matrix.of(
                path.size(),
                path.size(),
                (k, h) -> Math.sqrt(Math.max(0, correlations.values()[k]))
                        * correlations.vectors().get(h, k));
        Matrix drawn = Algebra.times(
                Matrix.adopt(SIMULATIONS, path.size(), Variates.normals(SIMULATIONS * path.size(), random)), root);
        return new Quantiles(
                        SIMULATIONS, levels.stream().mapToDouble(level -> level).toArray())
                .of(IntStream.range(0, SIMULATIONS)
                        .mapToDouble(draw -> Algebra.maxAbs(drawn.block(draw, 0, 1, path.size())))
                        .toArray());
    }
}
