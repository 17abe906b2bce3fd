package org.svarkit.bayes.hidden;

import java.util.Arrays;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.sampling.Variates;

/** Moves a normal vector that is cut off above. A joint draw is kept if it respects the bounds; failing that, each element moves given the others. */
final class BoundedNormal {
    private static final int JOINT_TRIES = 20;
    private static final int SINGLE_SWEEPS = 10;

    private BoundedNormal() {}

    /**
     * @param system [P b] in full, for moves with precision P and mean P⁻¹b
     * @param room how far each element may rise
     */
    static double[] moves(double[][] system, double[] room, RandomGenerator random) {
        return jointMoves(Dense.copy(system), room, random).orElseGet(() -> singleMoves(system, room, random));
    }

    private static Optional<double[]> jointMoves(double[][] system, double[] room, RandomGenerator random) {
        Dense.factor(system);
        return Stream.generate(() -> {
                    double[] moves = Arrays.stream(system)
                            .mapToDouble(row -> row[room.length] + random.nextGaussian())
                            .toArray();
                    Dense.solve(system, moves);
                    return moves;
                })
                .limit(JOINT_TRIES)
                .filter(moves -> IntStream.range(0, room.length).allMatch(k -> moves[k] <= room[k]))
                .findFirst();
    }

    private static double[] singleMoves(double[][] system, double[] room, RandomGenerator random) {
        double[] moves = new double[room.length];
        for (int sweep = 0; sweep < SINGLE_SWEEPS; sweep++) {
            for (int k = 0; k < moves.length; k++) {
                double deviation = 1 / Math.sqrt(system[k][k]);
                double centre = moves[k]
                        + (system[k][moves.length] - Subspaces.dot(moves, Arrays.copyOf(system[k], moves.length)))
                                / system[k][k];
                moves[k] = centre
                        + deviation
                                * Variates.truncatedNormal(
                                        Double.NEGATIVE_INFINITY, (room[k] - centre) / deviation, random);
            }
        }
        return moves;
    }
}
