package org.svarkit.signs.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.Block;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;
import org.svarkit.signs.rotations.Haar;
import org.svarkit.signs.rotations.InequalityFilter;
import org.svarkit.signs.rotations.RotationProposal;
import org.svarkit.signs.rotations.Subrotation;

/** The admissible rotations of one reduced form. A rotation is given by all K columns, the named shocks' first. */
public final class Region {
    private static final int THIN_SET = 20;
    private static final double ZERO = 1e-10;

    private final RotationConstraints space;
    private final SortedRestrictions rules;
    private final Block block;
    private final boolean unique;
    private final InequalityFilter sieve;
    private final RandomGenerator random;

    /** The set of one shock's directions. */
    record ShockCone(int shock, Cone cone) {}

    public Region(RotationConstraints space, Block block, boolean unique, RandomGenerator random) {
        this.space = space;
        this.block = block;
        this.unique = unique;
        this.random = random;
        rules = space.rules();
        sieve = new InequalityFilter(space, unique);
    }

    RotationConstraints space() {
        return space;
    }

    Block block() {
        return block;
    }

    /** How many leading columns the restrictions look at. */
    int width() {
        return unique || rules.comparesAllShocks()
                ? space.size()
                : rules.shocks().size();
    }

    /** It negates a column if only the negative can pass. */
    boolean admits(double[][] columns) {
        for (int shock = 0; shock < rules.shocks().size(); shock++) {
            for (int place : rules.zeros(shock)) {
                double[] row = space.row(place);
                if (Math.abs(Subspaces.dot(row, columns[shock])) > ZERO * Subspaces.length(row)) {
                    return false;
                }
            }
        }
        return sieve.passes(new RotationProposal() {
            @Override
            public void next() {
                // There is one candidate.
            }

            @Override
            public double[] column(int shock) {
                return columns[shock];
            }
        });
    }

    /** Random admissible rotations; fewer than asked if the set is thin, and none if {@code patience} candidates fail. */
    List<double[][]> sample(int count, int patience) {
        RotationProposal rotations =
                block.length() < space.size() ? new Subrotation(block, random) : new Haar(space, random);
        List<double[][]> found = new ArrayList<>();
        for (long tried = 0;
                found.size() < count && tried < (long) patience * (found.isEmpty() ? 1 : THIN_SET);
                tried++) {
            if (sieve.passes(rotations)) {
                sieve.completeImpact(rotations);
                found.add(Arrays.stream(sieve.columns()).map(double[]::clone).toArray(double[][]::new));
            }
        }
        return found;
    }

    /** A random rotation, admissible or not. */
    double[][] any() {
        double[][] columns = new double[space.size()][];
        Arrays.setAll(columns, new Subrotation(block, random)::column);
        return columns;
    }

    /** A rotation that has this direction for one shock. */
    double[][] completed(int shock, double[] direction) {
        double[][] columns = any();
        columns[shock] = direction.clone();
        List<double[]> earlier = new ArrayList<>(List.of(direction));
        for (int other = 0; other < columns.length; other++) {
            if (other != shock) {
                Haar.orthonormalise(columns[other], earlier.toArray(double[][]::new), earlier.size());
                earlier.add(columns[other]);
            }
        }
        return columns;
    }

    /** The set as a cone, if the restrictions name one of the rotated shocks and compare linear quantities with 0. */
    Optional<ShockCone> cone() {
        int[] restricted = rules.list().stream()
                .flatMap(restriction -> restriction.shocks().stream())
                .filter(block::rotates)
                .mapToInt(Integer::intValue)
                .distinct()
                .toArray();
        int shock = restricted.length == 0 ? 0 : restricted[0];
        if (unique
                || restricted.length > 1
                || !block.rotates(shock)
                || Arrays.stream(rules.own(shock)).anyMatch(place -> space.constant(place) != 0)) {
            return Optional.empty();
        }
        List<double[]> zeros = Stream.concat(
                        Arrays.stream(rules.zeros(shock)).mapToObj(space::row),
                        IntStream.range(0, space.size())
                                .filter(i -> !block.holds(i))
                                .mapToObj(Matrix.identity(space.size())::row))
                .toList();
        List<Cone.Inequality> inequalities = new ArrayList<>();
        for (int place : rules.own(shock)) {
            inequalities.add(new Cone.Inequality(
                    space.row(place), rules.list().get(place).isStrict()));
        }
        Cone cone = new Cone(space.size(), zeros, inequalities);
        if (rules.joint().length == 0) {
            return Optional.of(new ShockCone(shock, cone));
        }
        // A bound on an elasticity is linear once the other restrictions sign its denominator.
        ShockStatistics margins = new ShockStatistics(block, rules.shocks().size(), this::jointMargins, random);
        for (int i = 0; i < rules.joint().length; i++) {
            if (!(margins.of(i).orElse(null) instanceof ShockStatistic.Ratio ratio) || ratio.shock() != shock) {
                return Optional.empty();
            }
            boolean isPositive = cone.implies(ratio.denominator());
            if (!isPositive && !cone.implies(Cone.negated(ratio.denominator()))) {
                return Optional.empty();
            }
            inequalities.add(
                    new Cone.Inequality(isPositive ? ratio.numerator() : Cone.negated(ratio.numerator()), true));
        }
        return Optional.of(new ShockCone(shock, new Cone(space.size(), zeros, inequalities)));
    }

    /** Those of the restrictions that are not linear in one shock. */
    double[] jointMargins(double[][] columns) {
        Matrix impact = space.impact(columns, width());
        return Arrays.stream(rules.joint())
                .mapToDouble(place -> space.condition(place).margin(impact))
                .toArray();
    }
}
