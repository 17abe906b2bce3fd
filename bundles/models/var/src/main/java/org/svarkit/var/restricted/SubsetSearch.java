package org.svarkit.var.restricted;

import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.numerics.regression.Constraint;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.var.InformationCriterion;

/** Chooses which coefficients of a VAR are zero (Kilian and Lütkepohl 2017, section 2.8.1). */
public record SubsetSearch(
        @Option(
                value =
                        "Try every subset; try dropping each regressor in turn, from the last; or keep dropping the smallest t-ratio.",
                byDefault = "t-ratio")
        Strategy strategy,

        @Option(
                value =
                        "Judge each equation alone by least squares, or the whole system by ML, which allows for the correlation of the errors.",
                byDefault = "equation")
        Scope scope,

        @Option(value = "What full and top-down minimise.", byDefault = "aic")
        InformationCriterion criterion,

        @Option(value = "The least absolute t-ratio that t-ratio keeps.", byDefault = "2", min = 0)
        double threshold,

        @Option(value = "Keep the deterministic and exogenous terms out of the search.", byDefault = "true")
        boolean keepTerms,

        @Option(
                value = "The most models that full may fit; it refuses a larger search.",
                byDefault = "100000",
                min = 1,
                max = 1e9)
        int budget) {

    public enum Strategy {
        FULL,
        TOP_DOWN,
        T_RATIO
    }

    public enum Scope {
        EQUATION,
        SYSTEM
    }

    /**
     * Adds the cells that the search drops to {@code zeros}, and tells how many models it fitted.
     *
     * @param others the restrictions that are no zeros
     */
    long extend(Set<Integer> zeros, List<Constraint> others, LagRegression regression, RunContext context) {
        List<Subsets> parts = scope == Scope.SYSTEM
                ? List.of(new SystemSubsets(this, regression, zeros, others))
                : IntStream.range(0, regression.sample().variables().size())
                        .<Subsets>mapToObj(i -> new EquationSubsets(this, regression, zeros, i))
                        .toList();
        double subsets = parts.stream()
                .mapToDouble(part -> Math.pow(2, part.candidates().size()))
                .sum();
        if (strategy == Strategy.FULL && scope == Scope.EQUATION && subsets > budget) {
            throw new InputException(
                    "search.budget",
                    String.format(
                            Locale.ROOT,
                            "a full search needs %.0f regressions, more than the budget of %d. Raise it, or use the strategy 'top-down'.",
                            subsets,
                            budget));
        }
        for (Subsets part : parts) {
            List<Integer> kept = switch (strategy) {
                case FULL -> part.full(context);
                case TOP_DOWN -> part.topDown(context);
                case T_RATIO -> part.byRatio(threshold, context);
            };
            part.candidates().stream().filter(cell -> !kept.contains(cell)).forEach(zeros::add);
        }
        return parts.stream().mapToLong(Subsets::fits).sum();
    }
}
