package org.svarkit.statistical.labels;

import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Curvature;

/** Any statistical shock could be the one that an equality names. This ranks the ways to choose by how near they come to the restrictions. */
public final class NearestOrders {
    private static final int MOST_ORDERS = 5040;

    private NearestOrders() {}

    /**
     * @param white the impact is lower · white
     * @param candidates only these first columns are identified, and can be named
     */
    public static List<Arrangement> of(
            List<Condition> conditions, Matrix lower, Matrix white, int candidates, RandomGenerator random) {
        int[] named = conditions.stream()
                .map(Condition::restriction)
                .filter(Restriction::isEquality)
                .flatMap(line -> line.shocks().stream())
                .mapToInt(shock -> shock)
                .distinct()
                .toArray();
        Map<List<Integer>, int[]> distinct = new LinkedHashMap<>();
        long possible = IntStream.range(0, named.length)
                .mapToLong(i -> candidates - i)
                .reduce(1, (a, b) -> Math.min(MOST_ORDERS, a * b));
        for (int[] order = IntStream.range(0, white.columns()).toArray(); distinct.size() < possible; ) {
            distinct.putIfAbsent(
                    Arrays.stream(named).mapToObj(shock -> order[shock]).toList(), order.clone());
            int first = random.nextInt(candidates);
            int second = random.nextInt(candidates);
            int held = order[first];
            order[first] = order[second];
            order[second] = held;
        }
        UnaryOperator<double[]> marginsAt = cells -> {
            Matrix impact = Algebra.times(lower, Matrix.rowMajor(white.rows(), white.columns(), cells));
            return conditions.stream()
                    .mapToDouble(condition -> condition.margin(impact))
                    .toArray();
        };
        Matrix slopes = Curvature.jacobian(marginsAt, white.toArray(), white.rows() * white.columns());
        ToDoubleFunction<Arrangement> violation = arrangement -> {
            double[] margins = marginsAt.apply(arrangement.columnsOf(white).toArray());
            return IntStream.range(0, margins.length)
                    .filter(i ->
                            margins[i] < 0 || conditions.get(i).restriction().isEquality())
                    .mapToDouble(i ->
                            Math.pow(margins[i] / Math.max(Double.MIN_NORMAL, Subspaces.length(slopes.row(i))), 2))
                    .sum();
        };
        return distinct.values().stream()
                .map(order -> signed(order, violation))
                .sorted(Comparator.comparingDouble(Signed::violation))
                .map(Signed::arrangement)
                .toList();
    }

    private record Signed(Arrangement arrangement, double violation) {}

    /** The shocks in this order, each with the sign that comes nearer. */
    private static Signed signed(int[] order, ToDoubleFunction<Arrangement> violation) {
        Arrangement arrangement = Arrangement.of(order);
        double least = violation.applyAsDouble(arrangement);
        for (int shock = 0; shock < order.length; shock++) {
            arrangement.signs()[shock] = -1;
            double flipped = violation.applyAsDouble(arrangement);
            arrangement.signs()[shock] = flipped < least ? -1 : 1;
            least = Math.min(least, flipped);
        }
        return new Signed(arrangement, least);
    }
}
