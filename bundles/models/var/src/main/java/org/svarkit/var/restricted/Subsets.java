package org.svarkit.var.restricted;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.svarkit.api.method.RunContext;
import org.svarkit.numerics.regression.LagRegression;

/** The models that leave out some of a set of coefficients, and the ways to search them. A model is the list of the cells [equation, regressor] that it keeps. */
abstract class Subsets {
    private final List<Integer> allowed;
    private final List<Integer> candidates;
    private long fits;

    Subsets(IntStream cells, SubsetSearch options, LagRegression regression, Set<Integer> zeros) {
        allowed = cells.filter(cell -> !zeros.contains(cell)).boxed().toList();
        candidates = allowed.stream()
                .filter(cell -> !options.keepTerms()
                        || cell % regression.count()
                                >= regression.sample().terms().size())
                .toList();
    }

    /** The information criterion. */
    abstract double score(List<Integer> kept);

    /** The absolute t-ratio of each cell. */
    abstract double[] ratios(List<Integer> kept);

    /** The model with the least score of all. */
    abstract List<Integer> full(RunContext context);

    List<Integer> allowed() {
        return allowed;
    }

    /** Those of the allowed cells that may be dropped. */
    List<Integer> candidates() {
        return candidates;
    }

    long fits() {
        return fits;
    }

    void countFit() {
        fits++;
    }

    static List<Integer> without(List<Integer> cells, Integer dropped) {
        return cells.stream().filter(cell -> !cell.equals(dropped)).toList();
    }

    List<Integer> topDown(RunContext context) {
        List<Integer> best = allowed;
        double least = score(best);
        for (int k = candidates.size() - 1; k >= 0; k--) {
            context.checkCancelled();
            List<Integer> fewer = without(best, candidates.get(k));
            double score = score(fewer);
            if (score <= least) {
                least = score;
                best = fewer;
            }
        }
        return best;
    }

    List<Integer> byRatio(double threshold, RunContext context) {
        List<Integer> kept = new ArrayList<>(allowed);
        Set<Integer> droppable = Set.copyOf(candidates);
        while (!kept.isEmpty()) {
            context.checkCancelled();
            double[] ratios = ratios(kept);
            Optional<Integer> weakest = IntStream.range(0, ratios.length)
                    .filter(j -> droppable.contains(kept.get(j)) && ratios[j] < threshold)
                    .boxed()
                    .min(Comparator.comparingDouble(j -> ratios[j]));
            if (weakest.isEmpty()) {
                break;
            }
            kept.remove(weakest.get().intValue());
        }
        return kept;
    }
}
