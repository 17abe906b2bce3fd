package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * Factors are known only up to a rotation. This fixes it: by the common components of named series or, in a draw, by the
 * factors that generated the panel, so that draws can be compared.
 *
 * @param places where the factors stand among the variables
 * @param named the panel's series that name the first of them
 * @param mayTake for each factor, the variables that can be mixed into it without undoing an ordering or a zero loading
 */
record Basis(StandardisedPanel panel, int[] places, int[] named, List<int[]> mayTake) {
    /** New variables from old: z ↦ matrix·z + offsets. */
    record Turn(Matrix matrix, double[] offsets) {
        /** [date, variable] */
        Matrix of(Matrix values) {
            double[][] before = new double[values.columns()][];
            Arrays.setAll(before, values::column);
            double[][] after = new double[offsets.length][values.rows()];
            for (int j = 0; j < after.length; j++) {
                Arrays.fill(after[j], offsets[j]);
                Dense.addAll(after[j], matrix.row(j), before, before.length, 0, after[j].length);
            }
            return Vectors.ofColumns(after, values.rows());
        }

        Matrix ofSlopes(Matrix slopes, Matrix back) {
            int size = matrix.rows();
            return Stacks.beside(IntStream.range(0, slopes.columns() / size)
                    .mapToObj(lag ->
                            Algebra.times(Algebra.times(matrix, slopes.block(0, lag * size, size, size)), back))
                    .toArray(Matrix[]::new));
        }

        Matrix ofCovariance(Matrix covariance) {
            return Algebra.times(Algebra.times(matrix, covariance), matrix.transpose());
        }

        /** The same VAR in the new variables. Its first term must be the constant. */
        LinearModel of(LinearModel var) {
            Matrix slopes = ofSlopes(var.slopes(), invert(matrix));
            Matrix shift = Algebra.times(Companion.atOne(slopes), Stacks.column(offsets));
            Matrix terms = Algebra.times(matrix, var.termCoefficients());
            return var.on(var.sample().withValues(of(var.sample().values())))
                    .withEstimates(
                            slopes,
                            Matrix.of(
                                    terms.rows(),
                                    terms.columns(),
                                    (i, j) -> terms.get(i, j) + (j == 0 ? shift.get(i, 0) : 0)),
                            ofCovariance(var.covariance()));
        }

        Factors of(Factors found) {
            Matrix back = invert(matrix);
            Matrix loadings = Algebra.times(found.measurement().loadings(), back);
            return new Factors(
                    of(found.values()),
                    found.measurement().withLoadings(loadings),
                    found.joint()
                            .map(joint -> new FactorParameters(
                                    loadings,
                                    joint.variances(),
                                    ofSlopes(joint.slopes(), back),
                                    ofCovariance(joint.covariance()))),
                    found.details());
        }
    }

    /** @param truth in a draw, the variables that generated the panel */
    Factors apply(Factors found, Optional<Matrix> truth) {
        return named.length == 0 && truth.isEmpty() ? found : turn(found, truth).of(found);
    }

    Turn turn(Factors found, Optional<Matrix> truth) {
        int size = found.values().columns();
        double[][] rows = Dense.rows(Matrix.identity(size));
        double[] means = named.length == 0 ? new double[size] : Algebra.columnMeans(found.values());
        double[] offsets = new double[size];
        for (int k = 0; k < named.length; k++) {
            double[] row = new double[size];
            Dense.add(
                    row,
                    panel.scales()[named[k]],
                    found.measurement().loadings().row(named[k]),
                    0,
                    size);
            offsets[places[k]] = panel.means()[named[k]] - Vectors.dot(row, means);
            rows[places[k]] = row;
        }
        double[][] centred = Vectors.centredColumns(found.values());
        for (int k = named.length; k < places.length; k++) {
            double[] row = truth.isPresent() ? new double[size] : beside(rows, k);
            if (truth.isPresent()) {
                int[] taken = mayTake.get(k);
                double[] slopes = Vectors.regress(
                        truth.get().column(places[k]),
                        Arrays.stream(taken).mapToObj(j -> centred[j]).toList());
                IntStream.range(0, taken.length).forEach(j -> row[taken[j]] = slopes[j]);
            }
            rows[places[k]] = row;
        }
        return new Turn(Matrix.ofRows(rows), offsets);
    }

    /** The weights of an unnamed factor, made orthogonal to those of the earlier ones of its group, so that it adds to the named. */
    private double[] beside(double[][] rows, int factor) {
        int[] group = IntStream.range(0, places.length)
                .filter(k -> Arrays.equals(mayTake.get(k), mayTake.get(factor)))
                .map(k -> places[k])
                .toArray();
        int[] earlier =
                Arrays.stream(group).filter(place -> place < places[factor]).toArray();
        double[] row = rows[places[factor]];
        if (named.length == 0 || group[0] > places[named.length - 1]) {
            return row;
        }
        double[] weights = Vectors.regress(
                Arrays.stream(group).mapToDouble(place -> row[place]).toArray(),
                Arrays.stream(earlier)
                        .mapToObj(other -> Arrays.stream(group)
                                .mapToDouble(place -> rows[other][place])
                                .toArray())
                        .toList());
        for (int place : group) {
            for (int k = 0; k < earlier.length; k++) {
                row[place] -= weights[k] * rows[earlier[k]][place];
            }
        }
        double length = Subspaces.length(row);
        return Arrays.stream(row).map(weight -> weight / length).toArray();
    }

    static Matrix invert(Matrix turn) {
        return Algebra.inverse(turn)
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The named series do not tell the factors apart: their loadings are linearly dependent. Name others."));
    }
}
