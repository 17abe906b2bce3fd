package org.svarkit.signs.bounds;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.rotations.Haar;
import org.svarkit.signs.rotations.InequalityFilter;

/**
 * The directions q of one shock with |q| = 1, Fq = 0 and Sq ≥ 0, on which linear functions have exact bounds (Gafarov,
 * Meier and Montiel Olea 2018). It works in the null space of F, and serves one thread.
 */
public final class Cone {
    private static final double NEGLIGIBLE = 1e-9;

    /** An orthonormal basis of the null space. */
    private final double[][] basis;

    private final int size;
    private final double[][] rows;
    private final boolean isContradicted;
    private final Polyhedron polyhedron;
    private Optional<Generators> generators = Optional.empty();
    private boolean isEnumerated;

    record Inequality(double[] row, boolean isStrict) {}

    Cone(int size, List<double[]> zeros, List<Inequality> inequalities) {
        this.size = size;
        Matrix room = Subspaces.nullSpace(Subspaces.unitRows(Stacks.rows(zeros, size)), NEGLIGIBLE);
        basis = IntStream.range(0, room.columns()).mapToObj(room::column).toArray(double[][]::new);
        isContradicted = basis.length == 0 || inequalities.stream().anyMatch(one -> one.isStrict && vanishes(one.row));
        rows = inequalities.stream()
                .filter(one -> !vanishes(one.row))
                .map(one -> unit(reduced(one.row)))
                .toArray(double[][]::new);
        polyhedron = new Polyhedron(rows, new double[rows.length]);
    }

    /** A direction that meets all inequalities strictly. Empty if the set is. */
    Optional<double[]> interior() {
        if (isContradicted || rows.length == 0) {
            return isContradicted ? Optional.empty() : Optional.of(basis[0].clone());
        }
        double[] margins = new double[rows.length];
        Arrays.fill(margins, -1);
        return new Polyhedron(rows, margins).nearest(new double[basis.length]).map(point -> lifted(unit(point)));
    }

    /** Whether c·q ≥ 0 throughout. */
    boolean implies(double[] weights) {
        return vanishes(weights)
                || polyhedron
                        .nearest(unit(reduced(negated(weights))))
                        .filter(point -> Subspaces.length(point) < NEGLIGIBLE)
                        .isPresent();
    }

    /**
     * Where c·q is greatest, in a set that is not empty: along the projection of c on the cone or, if that is 0, on an
     * extreme ray. Empty if the rays are too many to list.
     */
    Optional<double[]> highest(double[] weights) {
        if (vanishes(weights)) {
            return interior();
        }
        double[] target = unit(reduced(weights));
        return polyhedron
                .nearest(target)
                .filter(point -> Subspaces.length(point) > NEGLIGIBLE)
                .map(Cone::unit)
                .or(() -> generators()
                        .flatMap(all -> Stream.concat(all.lines().stream(), all.rays().stream())
                                .max(Comparator.comparingDouble(ray -> Subspaces.dot(ray, target)))))
                .map(this::lifted);
    }

    /** The supremum of c·q / d·q, which is that over the generators where d·q keeps its sign. Empty as for {@link #highest}. */
    OptionalDouble highestRatio(double[] numerator, double[] denominator) {
        if (!implies(denominator)) {
            return implies(negated(denominator))
                    ? highestRatio(negated(numerator), negated(denominator))
                    : ratioAcrossZero(reduced(numerator), reduced(denominator));
        }
        double[] above = reduced(numerator);
        double[] below = reduced(denominator);
        return generators().stream()
                .flatMap(all -> Stream.of(
                                all.rays().stream(),
                                all.lines().stream(),
                                all.lines().stream().map(Cone::negated))
                        .flatMap(Function.identity()))
                .mapToDouble(ray -> {
                    double top = Subspaces.dot(above, ray);
                    double bottom = Subspaces.dot(below, ray);
                    if (bottom > NEGLIGIBLE * Subspaces.length(below)) {
                        return top / bottom;
                    }
                    return top > NEGLIGIBLE * Subspaces.length(numerator)
                            ? Double.POSITIVE_INFINITY
                            : Double.NEGATIVE_INFINITY;
                })
                .max();
    }

    /** A denominator that changes sign leaves the ratio unbounded, unless the numerator is a multiple of it. */
    private static OptionalDouble ratioAcrossZero(double[] above, double[] below) {
        double[] rest = above.clone();
        return OptionalDouble.of(
                Haar.orthonormalise(rest, new double[][] {unit(below)}, 1) > NEGLIGIBLE * Subspaces.length(below)
                        ? Double.POSITIVE_INFINITY
                        : Subspaces.dot(above, below) / Subspaces.dot(below, below));
    }

    private Optional<Generators> generators() {
        if (!isEnumerated) {
            generators = Generators.of(rows, basis.length);
            isEnumerated = true;
        }
        return generators;
    }

    private boolean vanishes(double[] row) {
        return Subspaces.length(reduced(row)) <= NEGLIGIBLE * Subspaces.length(row);
    }

    private double[] reduced(double[] row) {
        double[] coordinates = new double[basis.length];
        Arrays.setAll(coordinates, k -> Subspaces.dot(basis[k], row));
        return coordinates;
    }

    private double[] lifted(double[] coordinates) {
        double[] direction = new double[size];
        for (int k = 0; k < basis.length; k++) {
            Dense.add(direction, coordinates[k], basis[k], 0, size);
        }
        return direction;
    }

    public static double[] unit(double[] vector) {
        double[] scaled = vector.clone();
        Haar.orthonormalise(scaled, new double[0][], 0);
        return scaled;
    }

    static double[] negated(double[] vector) {
        double[] negative = vector.clone();
        InequalityFilter.negate(negative);
        return negative;
    }
}
