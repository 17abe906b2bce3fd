package org.svarkit.signs.constraints;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The restrictions of one reduced form, stated on the columns q of the rotation in B = PQ, P = chol(Σ). A linear one
 * has the margin row·q + constant. Rows are computed when first needed, so a space serves one thread.
 */
public final class RotationConstraints {
    /** A row this far below the residuals' scale is the rounding of an effect that the model itself rules out. */
    private static final double VANISHING = 1e-12;

    private static final double DEPENDENT = 1e-9;
    private static final double[] UNKNOWN = {};

    private final SortedRestrictions rules;
    private final LinearModel model;
    private final List<Condition> conditions;
    private final Matrix factor;
    private final Matrix inverseFactor;
    private final double[][] rows;
    private final double[] constants;

    public RotationConstraints(SortedRestrictions rules, LinearModel model) {
        this.rules = rules;
        this.model = model;
        conditions = rules.on(model);
        Cholesky cholesky = Cholesky.ofResiduals(model.covariance());
        factor = cholesky.lower();
        inverseFactor = cholesky.whiten(Matrix.identity(model.size()));
        rows = new double[conditions.size()][];
        Arrays.fill(rows, UNKNOWN);
        constants = new double[conditions.size()];
    }

    public SortedRestrictions rules() {
        return rules;
    }

    public LinearModel model() {
        return model;
    }

    public int size() {
        return factor.rows();
    }

    public Matrix factor() {
        return factor;
    }

    public Condition condition(int place) {
        return conditions.get(place);
    }

    /** For a restriction that is linear in one shock. */
    public double[] row(int place) {
        return rows[place].length > 0 ? rows[place] : whiten(place);
    }

    public double constant(int place) {
        row(place);
        return constants[place];
    }

    /** An orthonormal basis of the columns that meet a shock's zeros and are orthogonal to the given ones. */
    public Matrix room(int shock, List<double[]> earlier) {
        List<double[]> taken = new ArrayList<>(earlier);
        Arrays.stream(rules.zeros(shock)).forEach(place -> taken.add(row(place)));
        return Subspaces.nullSpace(Subspaces.unitRows(Stacks.rows(taken, size())), DEPENDENT);
    }

    /** An impact is Pq, and a structural equation P'⁻¹q. */
    private double[] whiten(int place) {
        Restriction restriction = conditions.get(place).restriction();
        Condition.Linear form = conditions.get(place).linear();
        if (restriction.isEquality() && form.constant() != 0) {
            throw restriction.refusal(
                    "random rotations can meet an equality only with 0. Write two inequalities around the value.");
        }
        int shock = restriction.shocks().get(0);
        double[] row = new double[size()];
        double scale = Double.POSITIVE_INFINITY;
        for (int i = 0; i < row.length; i++) {
            double onImpact = form.onImpact().get(i, shock);
            double onEquation = form.onStructural().get(i, shock);
            for (int j = 0; j <= i; j++) {
                row[j] += factor.get(i, j) * onImpact;
            }
            for (int j = i; onEquation != 0 && j < row.length; j++) {
                row[j] += inverseFactor.get(j, i) * onEquation;
            }
            scale = Math.min(scale, Math.min(factor.get(i, i), inverseFactor.get(i, i)));
        }
        constants[place] = form.constant();
        rows[place] = Subspaces.length(row) < VANISHING * scale ? new double[row.length] : row;
        return rows[place];
    }

    /** PQ for the first columns of Q, which are given one after the other. */
    public Matrix impact(double[][] columns, int count) {
        int size = size();
        double[] impact = new double[size * count];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j <= i; j++) {
                double weight = factor.get(i, j);
                for (int shock = 0; shock < count; shock++) {
                    impact[i * count + shock] += weight * columns[shock][j];
                }
            }
        }
        return Matrix.adopt(size, count, impact);
    }
}
