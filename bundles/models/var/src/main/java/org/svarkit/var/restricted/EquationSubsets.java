package org.svarkit.var.restricted;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.var.InformationCriterion;

/** The subsets of one equation, by least squares on the triangular factor of the data, which has the same cross products. */
final class EquationSubsets extends Subsets {
    private final InformationCriterion criterion;
    private final LagRegression regression;
    private final int equation;

    EquationSubsets(SubsetSearch options, LagRegression regression, Set<Integer> zeros, int equation) {
        super(
                IntStream.range(equation * regression.count(), (equation + 1) * regression.count()),
                options,
                regression,
                zeros);
        this.criterion = options.criterion();
        this.regression = regression;
        this.equation = equation;
    }

    @Override
    List<Integer> full(RunContext context) {
        List<Integer> best = allowed();
        double least = Double.POSITIVE_INFINITY;
        for (int mask = 0; mask < 1 << candidates().size(); mask++) {
            context.checkCancelled();
            List<Integer> kept = new ArrayList<>(allowed());
            for (int bit = 0; bit < candidates().size(); bit++) {
                if ((mask >> bit & 1) == 1) {
                    kept.remove(candidates().get(bit));
                }
            }
            double score = score(kept);
            if (score < least) {
                least = score;
                best = kept;
            }
        }
        return best;
    }

    @Override
    double score(List<Integer> kept) {
        int dates = regression.sample().fittedRows();
        return criterion.score(Math.log(fit(kept).residualCrossProduct().get(0, 0) / dates), 1, kept.size(), dates);
    }

    @Override
    double[] ratios(List<Integer> kept) {
        LeastSquares fit = fit(kept);
        Matrix estimates = fit.coefficients();
        Matrix inverse = fit.inverseGram();
        double variance =
                fit.residualCrossProduct().get(0, 0) / (regression.sample().fittedRows() - kept.size());
        return IntStream.range(0, kept.size())
                .mapToDouble(j -> Math.abs(estimates.get(j, 0)) / Math.sqrt(variance * inverse.get(j, j)))
                .toArray();
    }

    private LeastSquares fit(List<Integer> kept) {
        countFit();
        Matrix factor = regression.fit().factor();
        return LeastSquares.of(
                Stacks.columns(
                        factor,
                        kept.stream()
                                .mapToInt(cell -> cell % regression.count())
                                .toArray()),
                factor.block(0, regression.count() + equation, factor.rows(), 1));
    }
}
