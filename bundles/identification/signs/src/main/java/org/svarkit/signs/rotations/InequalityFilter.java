package org.svarkit.signs.rotations;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.constraints.SortedRestrictions;

/** Tests candidate rotations against the inequalities of one reduced form, and counts what rejects them. */
public final class InequalityFilter {
    static final String SHARED_PATTERN = "no unnamed shock shares a named one's pattern";

    private static final int TRIAL_COLUMNS = 1000;

    private final RotationConstraints space;
    private final SortedRestrictions rules;
    private final int named;
    private final int width;
    private final boolean unique;
    private final double[][] columns;
    private final long[] rejections;
    private long shared;

    /** @param unique whether to reject a candidate in which an unnamed shock would pass for a named one */
    public InequalityFilter(RotationConstraints space, boolean unique) {
        this.space = space;
        this.unique = unique;
        rules = space.rules();
        named = rules.shocks().size();
        width = unique || rules.comparesAllShocks() ? space.size() : named;
        columns = new double[space.size()][];
        rejections = new long[rules.list().size()];
    }

    /** The columns of the last candidate that passed, by shock: the named ones, and the others if any test needed them. */
    public double[][] columns() {
        return columns;
    }

    /** The impact of those columns. */
    public Matrix impact() {
        return space.impact(columns, width);
    }

    /** The impact of all K shocks. */
    public Matrix completeImpact(RotationProposal rotations) {
        for (int shock = width; shock < columns.length; shock++) {
            columns[shock] = rotations.column(shock);
        }
        return space.impact(columns, columns.length);
    }

    /** Tests the next candidate, with each column in its place. */
    public boolean passes(RotationProposal rotations) {
        rotations.next();
        for (int shock : rules.order()) {
            columns[shock] = rotations.column(shock);
            int failed = firstFailure(shock, columns[shock], rotations.isSymmetric());
            if (failed >= 0) {
                rejections[failed]++;
                return false;
            }
        }
        for (int shock = named; shock < width; shock++) {
            columns[shock] = rotations.column(shock);
        }
        return passesJointly();
    }

    /** Tests the next candidate with its columns in every order. Taking only the first that fits would change the distribution. */
    public void permutations(RotationProposal rotations, Runnable passed) {
        rotations.next();
        Arrays.setAll(columns, rotations::column);
        assign(0, passed);
    }

    /** The expected number of assignments of columns to the first few shocks that meet those shocks' own inequalities, at its largest. */
    public double assignments(RotationProposal rotations) {
        double[] passed = new double[named];
        for (int candidate = 0; candidate < TRIAL_COLUMNS; candidate++) {
            rotations.next();
            double[] column = rotations.column(0).clone();
            Arrays.setAll(passed, shock -> passed[shock] + (firstFailure(shock, column, true) < 0 ? 1 : 0));
        }
        double product = 1;
        double largest = 0;
        for (int shock = 0; shock < named; shock++) {
            product *= (columns.length - shock) * passed[shock] / TRIAL_COLUMNS;
            largest = Math.max(largest, product);
        }
        return largest;
    }

    private void assign(int shock, Runnable passed) {
        if (shock == named) {
            if (passesJointly()) {
                passed.run();
            }
            return;
        }
        for (int source = shock; source < columns.length; source++) {
            double[] original = columns[source];
            columns[source] = columns[shock];
            columns[shock] = original.clone();
            int failed = firstFailure(shock, columns[shock], true);
            if (failed < 0) {
                assign(shock + 1, passed);
            } else if (shock == 0 && source == 0) {
                rejections[failed]++;
            }
            columns[shock] = columns[source];
            columns[source] = original;
        }
    }

    /**
     * The first of a shock's own inequalities that the column breaks, or −1. The column is negated to meet the first
     * that q and −q cannot both meet. That doubles every column's chance alike, and so leaves the distribution as it is.
     */
    private int firstFailure(int shock, double[] column, boolean mayFlip) {
        int[] own = rules.own(shock);
        for (int i = 0; mayFlip && i < own.length; i++) {
            double along = Subspaces.dot(space.row(own[i]), column);
            if (space.constant(own[i]) <= 0 && along != 0) {
                if (along < 0) {
                    negate(column);
                }
                break;
            }
        }
        for (int place : own) {
            double margin = Subspaces.dot(space.row(place), column) + space.constant(place);
            if (!(margin > 0 || (margin == 0 && !rules.list().get(place).isStrict()))) {
                return place;
            }
        }
        return -1;
    }

    private boolean passesJointly() {
        if (rules.joint().length > 0) {
            Matrix impact = impact();
            for (int place : rules.joint()) {
                if (!space.condition(place).holds(impact)) {
                    rejections[place]++;
                    return false;
                }
            }
        }
        for (int other = named; unique && other < columns.length; other++) {
            for (int shock = 0; shock < named; shock++) {
                if (passesFor(shock, other, 1) || passesFor(shock, other, -1)) {
                    shared++;
                    return false;
                }
            }
        }
        return true;
    }

    /** Whether another column, with this sign, meets all the restrictions that name only this shock. */
    private boolean passesFor(int shock, int other, int sign) {
        double[][] swapped = columns.clone();
        swapped[shock] =
                Arrays.stream(columns[other]).map(value -> sign * value).toArray();
        swapped[other] = columns[shock];
        Matrix impact = space.impact(swapped, width);
        int[] pattern = IntStream.range(0, rejections.length)
                .filter(place -> rules.list().get(place).shocks().equals(List.of(shock)))
                .toArray();
        return pattern.length > 0
                && Arrays.stream(pattern)
                        .allMatch(place -> space.condition(place).holds(impact));
    }

    /** By the text of the line. */
    public Map<String, Long> rejections() {
        Map<String, Long> byText = new HashMap<>();
        for (int place = 0; place < rejections.length; place++) {
            if (rejections[place] > 0) {
                byText.merge(rules.list().get(place).text(), rejections[place], Long::sum);
            }
        }
        if (shared > 0) {
            byText.put(SHARED_PATTERN, shared);
        }
        return byText;
    }

    public static void negate(double[] column) {
        for (int i = 0; i < column.length; i++) {
            column[i] = -column[i];
        }
    }
}
