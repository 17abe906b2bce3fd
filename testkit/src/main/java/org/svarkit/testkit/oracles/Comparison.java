package org.svarkit.testkit.oracles;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.result.Results;

/**
 * Holds that two views of some analyses have the same numbers, cell by cell where their labels match. Numbers that
 * depend on the seed are compared over more and more seeds, until their mean gap is plainly small or plainly not.
 */
record Comparison(List<Case> analyses, Function<List<Results>, Sides> view, Tolerance tolerance) {
    /** After so many seeds a gap stays suspect if it exceeds what is allowed by so many standard errors. */
    private static final int[] SEEDS = {3, 6, 12};

    private static final double[] ERRORS = {1, 2.5, 4.5};

    /** Two valid simulations differ by terms of order 1/T: this share of a band's width, or else of the array's size. */
    private static final double ORDER_ONE_OVER_T = 0.07;

    record Sides(ResultNumbers first, ResultNumbers second) {}

    /** Of the same view of two analyses. */
    static Comparison of(Case first, Case second, UnaryOperator<ResultNumbers> view, Tolerance tolerance) {
        return new Comparison(
                List.of(first, second),
                both -> new Sides(view.apply(ResultNumbers.of(both.get(0))), view.apply(ResultNumbers.of(both.get(1)))),
                tolerance);
    }

    Comparison only(Predicate<Quantity> judged) {
        return new Comparison(
                analyses, view.andThen(sides -> new Sides(sides.first().only(judged), sides.second())), tolerance);
    }

    void judge(Verdict verdict) {
        Sides sides = run(analysis -> analysis).orElse(null);
        if (sides == null) {
            return;
        }
        Map<String, String> suspects = new LinkedHashMap<>();
        for (Quantity first : sides.first().all()) {
            Quantity second = sides.second().byKey().get(first.key());
            if (second != null
                    && first.isEstimate()
                    && Arrays.stream(first.cellsIn(second)).anyMatch(cell -> cell >= 0)) {
                verdict.judging(analyses);
                tolerance
                        .between(first, second)
                        .filter(how -> !verdict.isExempt(first.key()))
                        .ifPresent(how -> suspects.put(first.key(), how));
            }
        }
        if (suspects.isEmpty()) {
            return;
        }
        Sides reseeded = run(analysis -> analysis.with("seed", 2)).orElse(sides);
        Set<String> random = new LinkedHashSet<>();
        suspects.forEach((key, how) -> {
            if (sides.first().repeats(key, reseeded.first()) && sides.second().repeats(key, reseeded.second())) {
                verdict.fault(key, how);
            } else {
                random.add(key);
            }
        });
        judgeOverSeeds(random, verdict);
    }

    private void judgeOverSeeds(Set<String> keys, Verdict verdict) {
        List<Sides> runs = new ArrayList<>();
        Map<String, String> suspects = new LinkedHashMap<>();
        keys.forEach(key -> suspects.put(key, ""));
        int seed = 0;
        for (int stage = 0; stage < SEEDS.length && !suspects.isEmpty(); stage++) {
            while (seed < SEEDS[stage]) {
                int next = ++seed;
                run(analysis -> analysis.thorough().with("seed", next)).ifPresent(runs::add);
            }
            for (String key : List.copyOf(suspects.keySet())) {
                meanGap(key, runs, ERRORS[stage])
                        .ifPresentOrElse(how -> suspects.put(key, how), () -> suspects.remove(key));
            }
        }
        suspects.forEach(verdict::fault);
    }

    private Optional<String> meanGap(String key, List<Sides> runs, double errors) {
        List<Quantity> firsts = new ArrayList<>();
        List<Quantity> seconds = new ArrayList<>();
        for (Sides run : runs) {
            Quantity first = run.first().byKey().get(key);
            Quantity second = run.second().byKey().get(key);
            if (first != null && second != null) {
                firsts.add(firsts.isEmpty() ? first : first.laidOutAs(firsts.get(0)));
                seconds.add(second.laidOutAs(firsts.get(0)));
            }
        }
        if (firsts.size() < 2) {
            return Optional.empty();
        }
        Quantity first = firsts.get(0);
        double[] sizes = first.sizes();
        for (int cell = 0; cell < sizes.length; cell++) {
            double[] ones = Quantity.across(firsts, cell);
            double[] others = Quantity.across(seconds, cell);
            double[] gaps = IntStream.range(0, ones.length)
                    .mapToDouble(i -> ones[i] - others[i])
                    .toArray();
            double width = Math.max(first.width(cell), seconds.get(0).width(cell));
            double allowed = tolerance.allowed(sizes[cell], width)
                    + ORDER_ONE_OVER_T * (width > 1e-9 * sizes[cell] ? width : sizes[cell]);
            if (Math.abs(Moments.mean(gaps)) > allowed + errors * Moments.deviation(gaps) / Math.sqrt(gaps.length)) {
                return Optional.of(first.contrast(cell, Moments.mean(ones), Moments.mean(others)) + ", over "
                        + gaps.length + " seeds");
            }
        }
        return Optional.empty();
    }

    private Optional<Sides> run(UnaryOperator<Case> effort) {
        List<Results> results = new ArrayList<>();
        for (Case analysis : analyses) {
            Optional<Results> attempt = effort.apply(analysis).attempt();
            if (attempt.isEmpty()) {
                return Optional.empty();
            }
            results.add(attempt.get());
        }
        return Optional.of(view.apply(results));
    }
}
