package org.svarkit.var.restricted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.var.InformationCriterion;

/** Chooses the regressors of each equation by least squares (Kilian and Lütkepohl 2017, section 2.8.1). */
public record SubsetSearch(
        @Option(
                value =
                        "Try every subset; try dropping each regressor in turn, from the last; or keep dropping the smallest t-ratio.",
                byDefault = "t-ratio")
        Strategy strategy,

        @Option(value = "What full and top-down minimise in each equation.", byDefault = "aic")
        InformationCriterion criterion,

        @Option(value = "The least absolute t-ratio that t-ratio keeps.", byDefault = "2", min = 0)
        double threshold,

        @Option(value = "Keep the deterministic and exogenous terms out of the search.", byDefault = "true")
        boolean keepTerms,

        @Option(
                value = "The most regressions that full may run; it refuses a larger search.",
                byDefault = "100000",
                min = 1,
                max = 1e9)
        int budget) {

    public enum Strategy {
        FULL,
        TOP_DOWN,
        T_RATIO
    }

    /** Adds the cells that the search drops to {@code zeros}, and tells how many regressions it ran. */
    long extend(Set<Integer> zeros, LagRegression regression, RunContext context) {
        List<Equation> equations = IntStream.range(
                        0, regression.sample().variables().size())
                .mapToObj(i -> new Equation(regression, i, zeros))
                .toList();
        double subsets = equations.stream()
                .mapToDouble(one -> Math.pow(2, one.candidates.size()))
                .sum();
        if (strategy == Strategy.FULL && subsets > budget) {
            throw new InputException(
                    "search.budget",
                    String.format(
                            Locale.ROOT,
                            "a full search needs %.0f regressions, more than the budget of %d. Raise it, or use the strategy 'top-down'.",
                            subsets,
                            budget));
        }
        for (Equation equation : equations) {
            List<Integer> kept = switch (strategy) {
                case FULL -> equation.full(context);
                case TOP_DOWN -> equation.topDown();
                case T_RATIO -> equation.byRatio();
            };
            equation.candidates.stream()
                    .filter(column -> !kept.contains(column))
                    .forEach(column -> zeros.add(equation.index * regression.count() + column));
        }
        return equations.stream().mapToLong(one -> one.fits).sum();
    }

    /** One equation. Its regressions use the triangular factor of the data, which has the same cross products. */
    private final class Equation {
        private final LagRegression regression;
        private final int index;
        private final List<Integer> allowed;
        private final List<Integer> candidates;
        private long fits;

        Equation(LagRegression regression, int index, Set<Integer> zeros) {
            this.regression = regression;
            this.index = index;
            allowed = IntStream.range(0, regression.count())
                    .filter(column -> !zeros.contains(index * regression.count() + column))
                    .boxed()
                    .toList();
            candidates = allowed.stream()
                    .filter(column ->
                            !keepTerms || column >= regression.sample().terms().size())
                    .toList();
        }

        List<Integer> full(RunContext context) {
            List<Integer> best = allowed;
            double least = Double.POSITIVE_INFINITY;
            for (int mask = 0; mask < 1 << candidates.size(); mask++) {
                context.checkCancelled();
                List<Integer> columns = new ArrayList<>(allowed);
                for (int bit = 0; bit < candidates.size(); bit++) {
                    if ((mask >> bit & 1) == 1) {
                        columns.remove(candidates.get(bit));
                    }
                }
                double score = score(columns);
                if (score < least) {
                    least = score;
                    best = columns;
                }
            }
            return best;
        }

        List<Integer> topDown() {
            List<Integer> best = allowed;
            double least = score(best);
            for (int k = candidates.size() - 1; k >= 0; k--) {
                List<Integer> fewer = new ArrayList<>(best);
                fewer.remove(candidates.get(k));
                double score = score(fewer);
                if (score <= least) {
                    least = score;
                    best = fewer;
                }
            }
            return best;
        }

        List<Integer> byRatio() {
            List<Integer> columns = new ArrayList<>(allowed);
            while (!columns.isEmpty()) {
                LeastSquares fit = fit(columns);
                Matrix estimates = fit.coefficients();
                Matrix inverse = fit.inverseGram();
                double variance = fit.residualCrossProduct().get(0, 0)
                        / (regression.sample().fittedRows() - columns.size());
                double[] ratios = new double[columns.size()];
                Arrays.setAll(ratios, j -> Math.abs(estimates.get(j, 0)) / Math.sqrt(variance * inverse.get(j, j)));
                Optional<Integer> weakest = IntStream.range(0, ratios.length)
                        .filter(j -> candidates.contains(columns.get(j)) && ratios[j] < threshold)
                        .boxed()
                        .min(Comparator.comparingDouble(j -> ratios[j]));
                if (weakest.isEmpty()) {
                    break;
                }
                columns.remove(weakest.get().intValue());
            }
            return columns;
        }

        private double score(List<Integer> columns) {
            int dates = regression.sample().fittedRows();
            return criterion.score(
                    Math.log(fit(columns).residualCrossProduct().get(0, 0) / dates), 1, columns.size(), dates);
        }

        private LeastSquares fit(List<Integer> columns) {
            fits++;
            Matrix factor = regression.fit().factor();
            return LeastSquares.of(
                    Matrix.of(factor.rows(), columns.size(), (i, j) -> factor.get(i, columns.get(j))),
                    factor.block(0, regression.count() + index, factor.rows(), 1));
        }
    }
}
