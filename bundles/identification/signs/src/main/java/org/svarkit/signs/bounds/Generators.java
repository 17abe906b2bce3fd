package org.svarkit.signs.bounds;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.rotations.InequalityFilter;

/** A cone as all sums of its extreme rays, with weights of at least 0, and of the lines that it holds. All have length 1. */
record Generators(List<double[]> rays, List<double[]> lines) {
    /** The number of rays can grow exponentially with the dimension. */
    private static final int MOST_RAYS = 2000;

    private static final double ON_FACE = 1e-11;

    /** @param faces a bit for each row that is 0 on it */
    private record Ray(double[] direction, long[] faces) {
        Ray on(int row) {
            faces[row / Long.SIZE] |= 1L << (row % Long.SIZE);
            return this;
        }
    }

    /** Of the cone row_i·x ≥ 0, by the double description method (Motzkin et al. 1953). Empty if there are too many. */
    static Optional<Generators> of(double[][] rows, int dimension) {
        List<double[]> lines = new ArrayList<>();
        IntStream.range(0, dimension).mapToObj(Matrix.identity(dimension)::row).forEach(lines::add);
        List<Ray> rays = new ArrayList<>();
        int words = rows.length / Long.SIZE + 1;
        for (int place = 0; place < rows.length && rays.size() <= MOST_RAYS; place++) {
            double[] row = rows[place];
            int face = place;
            Optional<double[]> crossing = lines.stream()
                    .filter(line -> Math.abs(Subspaces.dot(row, line)) > ON_FACE)
                    .max(Comparator.comparingDouble(line -> Math.abs(Subspaces.dot(row, line))));
            if (crossing.isEmpty()) {
                rays = cut(rays, row, place, dimension - lines.size() - 2);
                continue;
            }
            double[] half = crossing.get();
            lines.remove(half);
            if (Subspaces.dot(row, half) < 0) {
                InequalityFilter.negate(half);
            }
            lines.replaceAll(line -> meeting(half, line, row));
            rays.replaceAll(ray -> new Ray(meeting(half, ray.direction, row), ray.faces).on(face));
            Ray added = new Ray(half, new long[words]);
            IntStream.range(0, place).forEach(added::on);
            rays.add(added);
        }
        return rays.size() > MOST_RAYS
                ? Optional.empty()
                : Optional.of(new Generators(rays.stream().map(Ray::direction).toList(), lines));
    }

    /** Keeps the rays that meet the row, and adds one on each edge that crosses it. Neighbours share at least so many faces. */
    private static List<Ray> cut(List<Ray> rays, double[] row, int place, int sharedFaces) {
        List<Ray> kept = new ArrayList<>();
        List<Ray> inside = new ArrayList<>();
        List<Ray> outside = new ArrayList<>();
        for (Ray ray : rays) {
            double margin = Subspaces.dot(row, ray.direction);
            if (Math.abs(margin) <= ON_FACE) {
                kept.add(ray.on(place));
            } else {
                (margin > 0 ? inside : outside).add(ray);
            }
        }
        kept.addAll(inside);
        long[] shared = new long[rays.isEmpty() ? 0 : rays.get(0).faces.length];
        for (Ray in : inside) {
            for (Ray out : outside) {
                int count = 0;
                for (int word = 0; word < shared.length; word++) {
                    shared[word] = in.faces[word] & out.faces[word];
                    count += Long.bitCount(shared[word]);
                }
                if (count >= sharedFaces && isEdge(shared, rays)) {
                    kept.add(new Ray(meeting(in.direction, out.direction, row), shared.clone()).on(place));
                }
            }
        }
        return kept;
    }

    /** Whether no more than two rays lie on all these faces. */
    private static boolean isEdge(long[] faces, List<Ray> rays) {
        int found = 0;
        for (int i = 0; i < rays.size() && found <= 2; i++) {
            long missing = 0;
            for (int word = 0; word < faces.length; word++) {
                missing |= faces[word] & ~rays.get(i).faces[word];
            }
            found += missing == 0 ? 1 : 0;
        }
        return found <= 2;
    }

    /** The direction on which the row is 0, reached from another by adding a multiple of one inside. */
    private static double[] meeting(double[] inside, double[] other, double[] row) {
        double multiple = -Subspaces.dot(row, other) / Subspaces.dot(row, inside);
        double[] sum = new double[row.length];
        Arrays.setAll(sum, i -> other[i] + multiple * inside[i]);
        return Cone.unit(sum);
    }
}
