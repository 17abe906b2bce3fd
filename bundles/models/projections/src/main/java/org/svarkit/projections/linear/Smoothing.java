package org.svarkit.projections.linear;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.Response;

/**
 * Smooth local projections (Barnichon and Brownlees 2019): the path is a cubic B-spline with a knot at each horizon,
 * and differences of its coefficients are penalised. The bands ignore the bias that this brings.
 */
public record Smoothing(
        @Option(
                value =
                        "The penalty, relative to the impulse's sum of squares. Default: by five-fold cross-validation.",
                min = 0,
                max = 1e9)
        Optional<Double> penalty,

        @Option(value = "The degree of the polynomial that a large penalty gives.", byDefault = "1", min = 0, max = 3)
        int degree) {

    private static final int FOLDS = 5;

    /** The spline has two more coefficients than there are horizons; a trace of a penalty settles them. */
    private static final double LEAST_PENALTY = 1e-10;

    record Fit(List<Response> responses, double penalty) {}

    /** One horizon's target and impulse, with the controls partialled out. */
    record Residuals(Origins origins, double[] target, double[] impulse) {}

    Fit fit(List<Residuals> path) {
        if (path.size() <= degree + 1) {
            throw new InputException(
                    "smooth.degree", "the horizon is too short to smooth. Use a longer one, or a lower degree.");
        }
        double chosen = penalty.orElseGet(() -> crossValidated(path));

        Matrix smoother = smoother(path, chosen, -1);
        double[] responses = Algebra.times(smoother, products(path, -1, true)).toArray();
        Matrix scores = Matrix.ofRows(IntStream.range(0, path.size())
                .mapToObj(h -> {
                    Residuals at = path.get(h);
                    return at.origins()
                            .spread(t -> at.impulse()[t] * (at.target()[t] - responses[h] * at.impulse()[t]));
                })
                .toArray(double[][]::new));
        Matrix influences = Algebra.times(smoother, scores);
        return new Fit(
                IntStream.range(0, path.size())
                        .mapToObj(h -> new Response(
                                responses[h],
                                () -> influences.row(h),
                                () -> Math.sqrt(Projection.neweyWest(List.of(influences.row(h)), path.size())
                                        .get(0, 0))))
                        .toList(),
                chosen);
    }

    /** Folds are runs of consecutive dates. */
    private double crossValidated(List<Residuals> path) {
        Map<Double, Double> losses = new TreeMap<>();
        for (int power = -6; power <= 12; power++) {
            double candidate = Math.pow(10, power / 2.0);
            for (int fold = 0; fold < FOLDS; fold++) {
                Matrix responses = Algebra.times(smoother(path, candidate, fold), products(path, fold, true));
                Matrix squares = Algebra.minus(products(path, -1, false), products(path, fold, false));
                Matrix cross = Algebra.minus(products(path, -1, true), products(path, fold, true));
                losses.merge(
                        candidate,
                        IntStream.range(0, path.size())
                                .mapToDouble(h -> responses.get(h, 0)
                                        * (responses.get(h, 0) * squares.get(h, 0) - 2 * cross.get(h, 0)))
                                .sum(),
                        Double::sum);
            }
        }
        return Collections.min(losses.entrySet(), Map.Entry.comparingByValue()).getKey();
    }

    /** For each horizon, the impulse's product with the target or with itself, without the dates of one fold. */
    private static Matrix products(List<Residuals> path, int leftOut, boolean withTarget) {
        int dates = path.get(0).target().length;
        return Matrix.of(path.size(), 1, (h, only) -> {
            Residuals at = path.get(h);
            return IntStream.range(0, at.target().length)
                    .filter(t -> t * FOLDS / dates != leftOut)
                    .mapToDouble(t -> at.impulse()[t] * (withTarget ? at.target() : at.impulse())[t])
                    .sum();
        });
    }

    /** B(B'SB + λD'D)⁻¹B', which turns the products with the target into the path; S holds the impulse's squares. */
    private Matrix smoother(List<Residuals> path, double relativePenalty, int leftOut) {
        int steps = path.size();
        Matrix squares = products(path, leftOut, false);
        Matrix basis = Matrix.of(steps, steps + 2, (h, k) -> k == h + 1 ? 4.0 / 6 : k == h || k == h + 2 ? 1.0 / 6 : 0);
        Matrix differences = Matrix.identity(steps + 2);
        for (int order = 0; order <= degree; order++) {
            int rows = differences.rows() - 1;
            differences =
                    Algebra.minus(differences.block(1, 0, rows, steps + 2), differences.block(0, 0, rows, steps + 2));
        }
        Matrix penalised =
                Algebra.scaled(Math.sqrt(Math.max(LEAST_PENALTY, relativePenalty) * squares.get(0, 0)), differences);
        Matrix stacked = Matrix.of(
                steps + penalised.rows(),
                steps + 2,
                (row, k) -> row < steps
                        ? Math.sqrt(squares.get(row, 0)) * basis.get(row, k)
                        : penalised.get(row - steps, k));
        return Algebra.times(
                basis,
                LeastSquares.of(
                                stacked,
                                Matrix.of(
                                        stacked.rows(),
                                        steps,
                                        (row, h) -> row == h ? 1 / Math.sqrt(squares.get(h, 0)) : 0))
                        .coefficients());
    }
}
