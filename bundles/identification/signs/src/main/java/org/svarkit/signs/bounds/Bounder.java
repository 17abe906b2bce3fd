package org.svarkit.signs.bounds;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Extremes;
import org.svarkit.numerics.linear.Subspaces;

/** Finds the ends of statistics over the admissible rotations of one reduced form: exactly on a cone, and otherwise by optimising. */
public final class Bounder {
    private static final int RESCUES = 20;
    private static final int RESCUE_CORRECTIONS = 30;

    /** An optimum at which a ratio's denominator is this small is a pole. */
    private static final double POLE = 1e-4;

    /** The most optima that are kept as starts for other statistics. */
    private static final int KEPT_OPTIMA = 200;

    /** The cosine between a start and an optimum above which the one is taken to lead to the other. */
    private static final double SAME_HILL = 0.7;

    private final Region region;
    private final Ascent ascent;
    private final Optional<Region.ShockCone> cone;
    private final Optional<double[][]> centre;
    private final RandomGenerator random;
    private final int models;
    private final int patience;
    private final Deque<double[][]> optima = new ArrayDeque<>();
    private @Nullable List<double[][]> starts;

    /** @param direction of the form's shock; empty where the end is a limit */
    public record End(double value, Optional<double[]> direction, Extremes.Accuracy accuracy) {}

    public Bounder(Region region, int models, int patience, RandomGenerator random) {
        this.region = region;
        this.models = models;
        this.patience = patience;
        this.random = random;
        ascent = new Ascent(region);
        cone = region.cone();
        centre = cone.flatMap(set -> set.cone().interior().map(direction -> region.completed(set.shock(), direction)))
                .filter(region::admits);
    }

    public boolean isEmpty() {
        return cone.isPresent() ? centre.isEmpty() : starts().isEmpty();
    }

    public Extremes extremes(Function<Matrix, double[]> ofImpact) {
        if (isEmpty()) {
            return Extremes.OF_EMPTY_SET;
        }
        int named = region.space().rules().shocks().size();
        double[][] admissible = centre.orElseGet(() -> starts().get(0));
        Function<double[][], double[]> statistics = columns -> {
            // Recursive shocks keep the signs that the restrictions gave them.
            double[][] signed = new double[named][];
            Arrays.setAll(signed, shock -> (region.block().rotates(shock) ? columns : admissible)[shock]);
            return ofImpact.apply(region.space().impact(signed, named));
        };
        ShockStatistics forms = new ShockStatistics(region.block(), named, statistics, random);
        double[] lower = forms.example();
        double[] upper = forms.example();
        Extremes.Accuracy[] accuracy = new Extremes.Accuracy[forms.width()];
        Arrays.fill(accuracy, Extremes.Accuracy.EXACT);
        for (int cell = 0; cell < lower.length; cell++) {
            Optional<ShockStatistic> form = forms.of(cell);
            if (form.isPresent()) {
                End least = end(form.get(), -1);
                End greatest = end(form.get(), 1);
                lower[cell] = Math.min(least.value, greatest.value);
                upper[cell] = greatest.value;
                accuracy[cell] = Collections.max(List.of(least.accuracy, greatest.accuracy));
            }
        }
        int[] unknown = forms.unknown();
        if (unknown.length == 0) {
            return new Extremes(lower, upper, Arrays.asList(accuracy), 0);
        }
        Envelope<double[][]> envelope = search(statistics, unknown);
        for (int cell : unknown) {
            lower[cell] = envelope.lower()[cell];
            upper[cell] = envelope.upper()[cell];
            accuracy[cell] = Extremes.Accuracy.SAMPLED;
        }
        return new Extremes(lower, upper, Arrays.asList(accuracy), envelope.growth(unknown));
    }

    /** @param sign 1 for the upper end and −1 for the lower, of a set that is not empty */
    public End end(ShockStatistic form, int sign) {
        return cone.filter(set -> set.shock() == form.shock())
                .flatMap(set -> exact(set.cone(), form, sign))
                .orElseGet(() -> optimised(form, sign));
    }

    private static Optional<End> exact(Cone set, ShockStatistic form, int sign) {
        if (form instanceof ShockStatistic.Linear linear) {
            return set.highest(sign > 0 ? linear.weights() : Cone.negated(linear.weights()))
                    .map(direction -> new End(form.value(direction), Optional.of(direction), Extremes.Accuracy.EXACT));
        }
        if (form instanceof ShockStatistic.Ratio ratio) {
            return set
                    .highestRatio(sign > 0 ? ratio.numerator() : Cone.negated(ratio.numerator()), ratio.denominator())
                    .stream()
                    .mapToObj(value -> new End(sign * value, Optional.empty(), Extremes.Accuracy.EXACT))
                    .findFirst();
        }
        return Optional.empty();
    }

    /** Climbs from the best model known, and also from the best random one if that seems to lie on another hill. */
    private End optimised(ShockStatistic form, int sign) {
        double[][] fresh = highest(starts(), form, sign);
        double[][] known = optima.isEmpty() ? fresh : highest(List.of(fresh, highest(optima, form, sign)), form, sign);
        double[][] best = ascent.climb(known, form, sign);
        if (Subspaces.dot(fresh[form.shock()], best[form.shock()]) < SAME_HILL && !Arrays.equals(known, fresh)) {
            best = highest(List.of(best, ascent.climb(fresh, form, sign)), form, sign);
        }
        optima.addLast(best);
        if (optima.size() > KEPT_OPTIMA) {
            optima.removeFirst();
        }
        double[] direction = best[form.shock()];
        double value = form.value(direction);
        boolean isPole = form instanceof ShockStatistic.Ratio ratio
                && Math.abs(Subspaces.dot(ratio.denominator(), direction)) < POLE
                && sign * value > Subspaces.length(ratio.numerator()) / Math.sqrt(POLE);
        return new End(
                isPole ? sign * Double.POSITIVE_INFINITY : value, Optional.of(direction), Extremes.Accuracy.OPTIMISED);
    }

    private static double[][] highest(Collection<double[][]> candidates, ShockStatistic form, int sign) {
        double[][] best = candidates.iterator().next();
        double height = Double.NEGATIVE_INFINITY;
        for (double[][] columns : candidates) {
            double value = sign * form.value(columns[form.shock()]);
            if (value > height) {
                height = value;
                best = columns;
            }
        }
        return best;
    }

    /** For statistics of no known form: a random search around the model that holds each end, in which every model serves all ends. */
    private Envelope<double[][]> search(Function<double[][], double[]> statistics, int[] cells) {
        Envelope<double[][]> envelope = new Envelope<>();
        Stream.concat(starts().stream(), optima.stream())
                .forEach(columns -> envelope.include(columns, statistics.apply(columns)));
        for (int step = 0; step < 2 * models; step++) {
            if (step == models) {
                envelope.markHalfway();
            }
            double[][] holder = envelope.holder(cells[random.nextInt(cells.length)], random.nextBoolean());
            ascent.neighbour(holder, Math.pow(10, -random.nextDouble(1.5)), random)
                    .ifPresent(columns -> envelope.include(columns, statistics.apply(columns)));
        }
        return envelope;
    }

    /** Random admissible models. A set too thin to be hit is sought by correcting models outside it. */
    private List<double[][]> starts() {
        if (starts == null) {
            List<double[][]> found = region.sample(models, patience);
            for (int rescue = 0; rescue < RESCUES && found.size() < Math.min(models, RESCUES); rescue++) {
                ascent.restored(region.any(), RESCUE_CORRECTIONS).ifPresent(found::add);
            }
            centre.ifPresent(found::add);
            starts = found;
        }
        return starts;
    }
}
