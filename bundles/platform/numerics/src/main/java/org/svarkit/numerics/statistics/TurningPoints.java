package org.svarkit.numerics.statistics;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Cancellation;
import org.svarkit.api.data.Frequency;

/**
 * The peaks and troughs of a series by the rules of Harding and Pagan (2002).
 *
 * @param window a turn is the extreme of this many periods on each side
 * @param phase the fewest periods from a turn to the next
 * @param cycle the fewest periods from a turn to the next of its kind
 */
public record TurningPoints(int window, int phase, int cycle) {

    /**
     * A peak or a trough.
     *
     * @param row its position in the series
     * @param peak false for a trough
     */
    public record Turn(int row, boolean peak) {}

    /** 2, 2 and 5 for quarters; Bry and Boschan's 5, 5 and 15 for months; otherwise every change of direction. */
    public static TurningPoints usual(Frequency frequency) {
        return switch (frequency) {
            case QUARTERLY -> new TurningPoints(2, 2, 5);
            case MONTHLY -> new TurningPoints(5, 5, 15);
            default -> new TurningPoints(1, 1, 2);
        };
    }

    /** The turns of a series in levels, in order. Peaks and troughs alternate. */
    public List<Turn> of(double[] levels) {
        List<Turn> turns = new ArrayList<>();
        for (int row = window; row < levels.length - window; row++) {
            for (Turn turn : List.of(new Turn(row, true), new Turn(row, false))) {
                if (isExtreme(levels, turn)) {
                    turns.add(turn);
                }
            }
        }
        for (int weak = firstFault(levels, turns); weak >= 0; weak = firstFault(levels, turns)) {
            Cancellation.count(turns.size());
            turns.remove(weak);
        }
        return turns;
    }

    /** For each row, whether it lies after a peak and no later than the next trough. */
    public static boolean[] contractions(List<Turn> turns, int rows) {
        boolean[] falling = new boolean[rows];
        Arrays.fill(falling, !turns.isEmpty() && !turns.get(0).peak());
        turns.forEach(turn -> Arrays.fill(falling, turn.row() + 1, rows, turn.peak()));
        return falling;
    }

    /** Of equal values, the last is the turn. */
    private boolean isExtreme(double[] levels, Turn turn) {
        double sign = turn.peak() ? 1 : -1;
        return IntStream.rangeClosed(1, window)
                .allMatch(step -> height(levels, turn) >= sign * levels[turn.row() - step]
                        && height(levels, turn) > sign * levels[turn.row() + step]);
    }

    /** The position of a turn to drop, or -1. Alternation comes first, so it is restored after each other cut. */
    private int firstFault(double[] levels, List<Turn> turns) {
        for (int i = 1; i < turns.size(); i++) {
            if (turns.get(i).peak() == turns.get(i - 1).peak()) {
                return weaker(levels, turns, i - 1, i);
            }
        }
        for (int i = 1; i < turns.size(); i++) {
            boolean wrongWay = height(levels, turns.get(i)) + height(levels, turns.get(i - 1)) <= 0;
            if (wrongWay || turns.get(i).row() - turns.get(i - 1).row() < phase) {
                return i;
            }
        }
        for (int i = 2; i < turns.size(); i++) {
            if (turns.get(i).row() - turns.get(i - 2).row() < cycle) {
                return weaker(levels, turns, i - 2, i);
            }
        }
        return -1;
    }

    private static int weaker(double[] levels, List<Turn> turns, int first, int second) {
        return height(levels, turns.get(first)) > height(levels, turns.get(second)) ? second : first;
    }

    private static double height(double[] levels, Turn turn) {
        return turn.peak() ? levels[turn.row()] : -levels[turn.row()];
    }
}
