package org.svarkit.signs.bounds;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;
import org.svarkit.signs.rotations.Haar;

/**
 * Optimises over admissible rotations by projected gradients. A step turns pairs of columns by small angles, is projected on the
 * linearised restrictions, and is brought back into the set by Newton's method. So every point that it returns is admissible.
 */
final class Ascent {
    private static final int MOST_STEPS = 60;
    private static final int CORRECTIONS = 6;
    private static final double LONGEST_STEP = 0.7;
    private static final double SETTLED = 1e-5;
    private static final double DIFFERENCE = 1e-7;

    /** The angle by which steps keep inside, since strict inequalities fail on the edge. */
    private static final double SLACK = 1e-6;

    /** A linear restriction whose gradient is this small beside its row is not moved by any turn. */
    private static final double FLAT = 1e-9;

    private final Region region;
    private final RotationConstraints space;
    private final int[] rotated;

    /** The pairs of columns that are turned. */
    private final int[][] planes;

    /** For each restriction that is linear in one shock, the gradient that counts as 0. */
    private final double[] flat;

    Ascent(Region region) {
        this.region = region;
        space = region.space();
        rotated =
                IntStream.range(0, space.size()).filter(region.block()::rotates).toArray();
        planes = Arrays.stream(rotated)
                .filter(i -> i < region.width())
                .boxed()
                .flatMap(i -> Arrays.stream(rotated).filter(j -> j > i).mapToObj(j -> new int[] {i, j}))
                .toArray(int[][]::new);
        SortedRestrictions rules = space.rules();
        flat = new double[rules.list().size()];
        IntStream.range(0, rules.shocks().size())
                .flatMap(shock -> IntStream.concat(Arrays.stream(rules.own(shock)), Arrays.stream(rules.zeros(shock))))
                .forEach(place -> flat[place] = FLAT * Subspaces.length(space.row(place)));
    }

    /** A local maximum of the form times the sign, from an admissible start. */
    double[][] climb(double[][] start, ShockStatistic form, int sign) {
        int shock = form.shock();
        double scale = Subspaces.length(form.gradient(start[shock]));
        double[][] best = start;
        Polyhedron steps = linearised(best);
        double rate = 1;
        for (int step = 0; step < MOST_STEPS && scale > 0; step++) {
            Cancellation.count((long) planes.length * space.size());
            double[] gradient = byAngles(best, shock, form.gradient(best[shock]));
            double factor = sign * Math.min(rate / scale, LONGEST_STEP / Subspaces.length(gradient));
            double[] wanted = new double[planes.length];
            Arrays.setAll(wanted, plane -> factor * gradient[plane]);
            Optional<double[]> angles = steps.nearest(wanted);
            if (angles.isEmpty() || !(sign * Subspaces.dot(gradient, angles.get()) > SETTLED * scale)) {
                break;
            }
            double height = sign * form.value(best[shock]);
            Optional<double[][]> next = restored(turned(best, angles.get()), CORRECTIONS)
                    .filter(columns -> sign * form.value(columns[shock]) > height);
            if (next.isPresent()) {
                best = next.get();
                steps = linearised(best);
                rate = 1.5 * Math.abs(factor) * scale;
            } else {
                rate = Math.abs(factor) * scale / 4;
            }
        }
        return best;
    }

    /** An admissible rotation at about this angle from another, in a random direction. */
    Optional<double[][]> neighbour(double[][] columns, double angle, RandomGenerator random) {
        double[] angles = new double[planes.length];
        Arrays.setAll(angles, plane -> angle * random.nextGaussian() / Math.sqrt(planes.length));
        return restored(turned(columns, angles), CORRECTIONS);
    }

    /** An admissible rotation near the given one, if so many corrections find one. */
    Optional<double[][]> restored(double[][] start, int corrections) {
        double[][] columns = start;
        for (int correction = 0; !region.admits(columns); correction++) {
            Optional<double[]> angles = correction < corrections
                    ? linearised(columns).nearest(new double[planes.length])
                    : Optional.empty();
            if (angles.isEmpty()) {
                return Optional.empty();
            }
            columns = turned(columns, angles.get());
        }
        return Optional.of(columns);
    }

    /** The angles that meet the restrictions to first order. */
    private Polyhedron linearised(double[][] columns) {
        SortedRestrictions rules = space.rules();
        Linearisation all = new Linearisation(2 * rules.list().size());
        for (int shock = 0; shock < rules.shocks().size(); shock++) {
            for (int place : rules.own(shock)) {
                double[] row = space.row(place);
                double margin = Subspaces.dot(row, columns[shock]) + space.constant(place);
                all.add(byAngles(columns, shock, row), margin, flat[place], SLACK);
            }
            for (int place : rules.zeros(shock)) {
                for (double[] row : List.of(space.row(place), Cone.negated(space.row(place)))) {
                    all.add(byAngles(columns, shock, row), Subspaces.dot(row, columns[shock]), flat[place], 0);
                }
            }
        }
        if (rules.joint().length > 0) {
            double[] margins = region.jointMargins(columns);
            double[][] gradients = new double[margins.length][planes.length];
            for (int plane = 0; plane < planes.length; plane++) {
                double[] moved = region.jointMargins(nudged(columns, planes[plane][0], planes[plane][1]));
                for (int i = 0; i < margins.length; i++) {
                    gradients[i][plane] = (moved[i] - margins[i]) / DIFFERENCE;
                }
            }
            for (int i = 0; i < margins.length; i++) {
                all.add(gradients[i], margins[i], 0, SLACK);
            }
        }
        return new Polyhedron(Arrays.copyOf(all.rows, all.count), all.constants);
    }

    private static final class Linearisation {
        private final double[][] rows;
        private final double[] constants;
        private int count;

        Linearisation(int most) {
            rows = new double[most][];
            constants = new double[most];
        }

        /** It takes over the gradient. */
        void add(double[] gradient, double margin, double flat, double slack) {
            double length = Haar.orthonormalise(gradient, rows, 0);
            if (length > flat) {
                rows[count] = gradient;
                constants[count++] = margin / length - slack;
            }
        }
    }

    /** The gradient by the angles, from that by one column. An angle adds column j to column i, and takes i from j. */
    private double[] byAngles(double[][] columns, int shock, double[] gradient) {
        double[] slopes = new double[planes.length];
        for (int plane = 0; plane < planes.length; plane++) {
            if (planes[plane][0] == shock) {
                slopes[plane] = Subspaces.dot(gradient, columns[planes[plane][1]]);
            } else if (planes[plane][1] == shock) {
                slopes[plane] = -Subspaces.dot(gradient, columns[planes[plane][0]]);
            }
        }
        return slopes;
    }

    private static double[][] nudged(double[][] columns, int i, int j) {
        double[][] moved = columns.clone();
        moved[i] = columns[i].clone();
        moved[j] = columns[j].clone();
        Dense.add(moved[i], DIFFERENCE, columns[j], 0, columns.length);
        Dense.add(moved[j], -DIFFERENCE, columns[i], 0, columns.length);
        return moved;
    }

    private double[][] turned(double[][] columns, double[] angles) {
        double[][] moved = new double[columns.length][];
        Arrays.setAll(moved, shock -> columns[shock].clone());
        for (int plane = 0; plane < planes.length; plane++) {
            Dense.add(moved[planes[plane][0]], angles[plane], columns[planes[plane][1]], 0, columns.length);
            Dense.add(moved[planes[plane][1]], -angles[plane], columns[planes[plane][0]], 0, columns.length);
        }
        double[][] earlier = new double[rotated.length][];
        for (int k = 0; k < rotated.length; k++) {
            earlier[k] = moved[rotated[k]];
            Haar.orthonormalise(earlier[k], earlier, k);
        }
        return moved;
    }
}
