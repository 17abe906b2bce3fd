package org.svarkit.regimes.transition;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The option {@code error_correction}: one cointegrating relation, common to the regimes. */
record Relation(
        @Option(
                "The weight of each variable. Default: Johansen's estimate in the linear VECM, with the first weight 1.")
        Optional<List<Double>> beta,

        @Option(
                "For two variables and a threshold, the least and the greatest second weight, among which 101 are tried.")
        Optional<List<Double>> search) {
    static final String OPTION =
            "Makes the model a VECM, whose adjustment and short-run dynamics switch; {} estimates the relation.";

    private static final int GRID = 100;

    Relation {
        if (search.isPresent()
                && (beta.isPresent()
                        || search.get().size() != 2
                        || search.get().get(0) >= search.get().get(1))) {
            throw new InputException("search", "give the least and the greatest weight, and no beta.");
        }
    }

    void check(DynamicsOptions dynamics) {
        dynamics.requireLags();
        int size = dynamics.variables().size();
        if (size < 2
                || (search.isPresent() && size != 2)
                || beta.filter(weights ->
                                weights.size() != size || weights.stream().allMatch(weight -> weight == 0))
                        .isPresent()) {
            throw new InputException(
                    "error_correction",
                    "a relation needs two or more variables, with a weight for each in beta; a search needs exactly two.");
        }
    }

    List<double[]> candidates(Sample sample, int lags) {
        return search.map(ends -> IntStream.rangeClosed(0, GRID)
                        .mapToObj(i -> new double[] {1, ends.get(0) + (ends.get(1) - ends.get(0)) * i / GRID})
                        .toList())
                .orElseGet(() -> List.of(beta.map(weights ->
                                weights.stream().mapToDouble(weight -> weight).toArray())
                        .orElseGet(() -> johansen(sample, lags))));
    }

    /** The combination of the levels with the largest canonical correlation with the changes, given the other regressors. */
    private static double[] johansen(Sample sample, int lags) {
        int size = sample.variables().size();
        RegimeRegression form = RegimeRegression.of(sample, lags, Optional.of(new double[size]));
        Matrix levels = sample.values().block(sample.initialRows() - 1, 0, sample.fittedRows(), size);
        int others = form.regressors().columns() - 1;
        Matrix factor = LeastSquares.of(
                        Stacks.beside(form.regressors().block(0, 1, sample.fittedRows(), others), levels),
                        form.targets())
                .factor();
        Matrix changes = factor.block(others, others + size, 2 * size, size);
        Matrix direction = Subspaces.of(Cholesky.ofResiduals(Algebra.crossProduct(changes, changes))
                        .whiten(changes.block(0, 0, size, size).transpose()))
                .vectors();
        double[] beta = LeastSquares.solveUpper(factor.block(others, others, size, size), direction)
                .column(0);
        return Arrays.stream(beta).map(weight -> weight / beta[0]).toArray();
    }
}
