package org.svarkit.statistical.likelihood;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.api.restriction.Restrictions;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Curvature;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Labels;

/**
 * The likelihood under economic equalities (Kilian and Lütkepohl 2017, section 14.3.1).
 *
 * @param holdDynamics whether the equalities use the model's own lag coefficients, and not those being estimated
 */
record Restricted(ShockLikelihood likelihood, Restrictions restrictions, boolean holdDynamics) {
    private static final int MOST_ORDERS = 5040;
    private static final Set<Restriction.Kind> OF_IMPACT =
            Set.of(Restriction.Kind.RESPONSE, Restriction.Kind.CUMULATED, Restriction.Kind.STRUCTURAL);

    /** Whether an equality depends on the lag coefficients. */
    boolean isDynamic() {
        return Hypotheses.equalities(restrictions).stream()
                .anyMatch(line -> line.horizon() > 0 || !OF_IMPACT.containsAll(line.kinds()));
    }

    boolean movesDynamics() {
        return isDynamic() && !holdDynamics && likelihood.longLength() > likelihood.shortLength();
    }

    private LinearModel modelAt(double[] point) {
        return likelihood.dynamicsAt(holdDynamics ? Arrays.copyOf(point, likelihood.shortLength()) : point);
    }

    Surface surface() {
        boolean dynamic = isDynamic();
        return new Surface(
                point -> Hypotheses.gaps(
                        restrictions, dynamic ? modelAt(point) : likelihood.model(), likelihood.impact(point)),
                movesDynamics() ? likelihood.longLength() : likelihood.size() * likelihood.size());
    }

    boolean holdsAt(double[] point) {
        Matrix impact = likelihood.impact(point);
        return restrictions.on(modelAt(point)).stream()
                .allMatch(condition -> !condition.restriction().isEquality() || condition.holds(impact));
    }

    /** @throws NoSolutionException if no order and signs of the point's shocks meet all restrictions */
    Labels.Choice labels(double[] point) {
        Matrix impact = likelihood.impact(point);
        double[] parameters = likelihood.parameters(point);
        Arrangement usual = Labels.conventional(
                impact,
                likelihood.model().covariance(),
                shock -> likelihood.distribution().rank(parameters, shock));
        Labels.Choice choice = Labels.choose(
                restrictions.on(modelAt(point)),
                usual.columnsOf(impact),
                likelihood.distribution().identified(likelihood.size()));
        return new Labels.Choice(usual.then(choice.arrangement()), choice.ambiguous());
    }

    /**
     * Any statistical shock could be the one that a restriction names. So the searches start from the orders of the
     * unrestricted shocks that come nearest to the restrictions, and once those are used up from rotations of them.
     */
    Starts search(double[] free, int starts, RunContext context) {
        List<double[]> orders = orders(free, context.random(-1));
        return Starts.run(
                starts,
                context,
                "Check that the restrictions can hold together, or raise 'starts'.",
                (start, random) -> {
                    double[] from = orders.get(start % orders.size());
                    if (start >= orders.size()) {
                        from = likelihood.with(
                                from,
                                Algebra.times(
                                        likelihood.whitenedImpact(from),
                                        StartingRotations.random(likelihood.size(), random)),
                                likelihood.parameters(from));
                    }
                    Optimum end = surface().maximise(likelihood, from, QuasiNewton.PRECISE);
                    if (end.converged()) {
                        // Refuses a maximum whose shocks do not have the signs that name them.
                        labels(end.point());
                    }
                    return end;
                });
    }

    private List<double[]> orders(double[] free, RandomGenerator random) {
        int[] named = Hypotheses.equalities(restrictions).stream()
                .flatMap(line -> line.shocks().stream())
                .mapToInt(shock -> shock)
                .distinct()
                .toArray();
        int candidates = likelihood.distribution().identified(likelihood.size());
        Map<List<Integer>, int[]> distinct = new LinkedHashMap<>();
        long possible = IntStream.range(0, named.length)
                .mapToLong(i -> candidates - i)
                .reduce(1, (a, b) -> Math.min(MOST_ORDERS, a * b));
        for (int[] order = IntStream.range(0, likelihood.size()).toArray(); distinct.size() < possible; ) {
            distinct.putIfAbsent(
                    Arrays.stream(named).mapToObj(shock -> order[shock]).toList(), order.clone());
            int first = random.nextInt(candidates);
            int second = random.nextInt(candidates);
            int held = order[first];
            order[first] = order[second];
            order[second] = held;
        }
        List<Condition> conditions = restrictions.on(modelAt(free));
        Matrix slopes =
                Curvature.jacobian(point -> margins(conditions, point), free, likelihood.size() * likelihood.size());
        ToDoubleFunction<double[]> violation = point -> {
            double[] margins = margins(conditions, point);
            return IntStream.range(0, margins.length)
                    .filter(i ->
                            margins[i] < 0 || conditions.get(i).restriction().isEquality())
                    .mapToDouble(i ->
                            Math.pow(margins[i] / Math.max(Double.MIN_NORMAL, Subspaces.length(slopes.row(i))), 2))
                    .sum();
        };
        return distinct.values().stream()
                .map(order -> signed(free, order, violation))
                .sorted(Comparator.comparingDouble(start -> -start.value()))
                .map(Optimum::point)
                .toList();
    }

    private double[] margins(List<Condition> conditions, double[] point) {
        Matrix impact = likelihood.impact(point);
        return conditions.stream()
                .mapToDouble(condition -> condition.margin(impact))
                .toArray();
    }

    /** The shocks in this order, each with the sign that comes nearer. */
    private Optimum signed(double[] free, int[] order, ToDoubleFunction<double[]> violation) {
        Arrangement arrangement = Arrangement.of(order);
        double least = violation.applyAsDouble(likelihood.arranged(free, arrangement));
        for (int shock = 0; shock < order.length; shock++) {
            arrangement.signs()[shock] = -1;
            double flipped = violation.applyAsDouble(likelihood.arranged(free, arrangement));
            arrangement.signs()[shock] = flipped < least ? -1 : 1;
            least = Math.min(least, flipped);
        }
        return new Optimum(likelihood.arranged(free, arrangement), -least, false);
    }
}
