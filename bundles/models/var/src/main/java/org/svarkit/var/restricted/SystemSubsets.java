package org.svarkit.var.restricted;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.ConstrainedFit;
import org.svarkit.numerics.regression.Constraint;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;

/** The subsets of all equations together, each by Gaussian ML (Brüggemann and Lütkepohl 2001). */
final class SystemSubsets extends Subsets {
    private final SubsetSearch options;
    private final LagRegression regression;
    private final List<Constraint> others;
    private final KroneckerCovariance unrestricted;
    private final int size;
    private final int dates;

    private record Scored(List<Integer> kept, double score) {}

    SystemSubsets(SubsetSearch options, LagRegression regression, Set<Integer> zeros, List<Constraint> others) {
        super(
                IntStream.range(0, regression.sample().variables().size() * regression.count()),
                options,
                regression,
                zeros);
        this.options = options;
        this.regression = regression;
        this.others = others;
        size = regression.sample().variables().size();
        dates = regression.sample().fittedRows();
        unrestricted = new KroneckerCovariance(
                regression.fit(), regression.model(dates).covariance());
    }

    /** By branch and bound, from the top-down model. The strongest coefficients come first, since dropping one of them rules out most. */
    @Override
    List<Integer> full(RunContext context) {
        double[] ratios = ratios(allowed());
        List<Integer> order = candidates().stream()
                .sorted(Comparator.comparingDouble(cell -> -ratios[allowed().indexOf(cell)]))
                .toList();
        List<Integer> first = topDown(context);
        return best(allowed(), order, new Scored(first, score(first)), context).kept();
    }

    /** Among the models that drop some of the open cells. None fits better than the one that keeps them, or pays less than the one that drops them all. */
    private Scored best(List<Integer> kept, List<Integer> open, Scored known, RunContext context) {
        context.checkCancelled();
        if (fits() >= options.budget()) {
            throw new InputException(
                    "search.budget",
                    "a full search over " + candidates().size() + " coefficients had not ended after the budget of "
                            + options.budget() + " models. Raise it, or use the strategy 'top-down'.");
        }
        double logDeterminant = logDeterminant(kept);
        double score = score(logDeterminant, kept.size());
        Scored best = score < known.score() ? new Scored(kept, score) : known;
        for (int k = open.size() - 1; k >= 0; k--) {
            if (score(logDeterminant, kept.size() - open.size() + k) < best.score()) {
                best = best(without(kept, open.get(k)), open.subList(k + 1, open.size()), best, context);
            }
        }
        return best;
    }

    @Override
    double score(List<Integer> kept) {
        return score(logDeterminant(kept), kept.size());
    }

    private double score(double logDeterminant, int cells) {
        return options.criterion().score(logDeterminant, size, (double) (cells - others.size()) / size, dates);
    }

    /** Infinite if the other restrictions leave no room for the zeros. */
    private double logDeterminant(List<Integer> kept) {
        try {
            return Cholesky.ofResiduals(Algebra.scaled(1.0 / dates, fit(kept).residualCrossProduct()))
                    .logDeterminant();
        } catch (NoSolutionException contradiction) {
            return Double.POSITIVE_INFINITY;
        }
    }

    @Override
    double[] ratios(List<Integer> kept) {
        ConstrainedFit fit = fit(kept);
        double[] estimates = fit.coefficients().toArray();
        Matrix covariance = fit.covariance(
                        Algebra.scaled(
                                1 / (dates - (double) (kept.size() - others.size()) / size),
                                fit.residualCrossProduct()),
                        regression.sample().terms().size())
                .among(kept.stream().mapToInt(cell -> cell).toArray());
        return IntStream.range(0, kept.size())
                .mapToDouble(j -> covariance.get(j, j) > 0
                        ? Math.abs(estimates[kept.get(j)]) / Math.sqrt(covariance.get(j, j))
                        : Double.POSITIVE_INFINITY)
                .toArray();
    }

    private ConstrainedFit fit(List<Integer> kept) {
        countFit();
        Set<Integer> free = Set.copyOf(kept);
        Stream<Constraint> zeros = IntStream.range(0, size * regression.count())
                .filter(cell -> !free.contains(cell))
                .mapToObj(Constraint::zero);
        return new ConstrainedFit(
                        regression.fit(), Stream.concat(zeros, others.stream()).toList(), unrestricted)
                .iterated();
    }
}
