package org.svarkit.factors.model;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;

/**
 * Factors are known only up to a rotation. This fixes it: by the common components of named series or, in a draw, by the
 * factors that generated the panel, so that draws can be compared.
 *
 * @param places where the factors stand among the variables
 * @param named the panel's series that name them, if any do
 * @param mayTake for each factor, the variables that can be mixed into it without undoing an ordering or a zero loading
 */
record Basis(StandardisedPanel panel, int[] places, int[] named, List<int[]> mayTake) {
    /** @param truth in a draw, the variables that generated the panel */
    Factors apply(Factors found, Optional<Matrix> truth) {
        if (named.length == 0 && truth.isEmpty()) {
            return found;
        }
        int size = found.values().columns();
        double[][] rows = Dense.rows(Matrix.identity(size));
        double[] means = Algebra.columnMeans(found.values());
        double[] offsets = new double[size];
        double[][] centred = Dense.rows(Algebra.centred(found.values()).transpose());
        for (int k = 0; k < places.length; k++) {
            double[] row = new double[size];
            if (named.length > 0) {
                Dense.add(
                        row,
                        panel.scales()[named[k]],
                        found.measurement().loadings().row(named[k]),
                        0,
                        size);
                offsets[places[k]] = panel.means()[named[k]] - Vectors.dot(row, means);
            } else {
                int[] taken = mayTake.get(k);
                double[] slopes = Vectors.regress(
                        truth.orElseThrow().column(places[k]),
                        Arrays.stream(taken).mapToObj(j -> centred[j]).toList());
                IntStream.range(0, taken.length).forEach(j -> row[taken[j]] = slopes[j]);
            }
            rows[places[k]] = row;
        }
        return turned(found, Matrix.ofRows(rows), offsets);
    }

    private static Factors turned(Factors found, Matrix turn, double[] offsets) {
        Matrix back = invert(turn);
        double[][] before = Dense.rows(found.values().transpose());
        double[][] after = new double[offsets.length][found.values().rows()];
        for (int j = 0; j < after.length; j++) {
            Arrays.fill(after[j], offsets[j]);
            Dense.addAll(after[j], turn.row(j), before, before.length, 0, after[j].length);
        }
        Matrix loadings = Algebra.times(found.measurement().loadings(), back);
        int size = turn.rows();
        return new Factors(
                Stacks.rows(Arrays.asList(after), after[0].length).transpose(),
                found.measurement().withLoadings(loadings),
                found.joint()
                        .map(joint -> new FactorParameters(
                                loadings,
                                joint.variances(),
                                Stacks.beside(IntStream.range(0, joint.slopes().columns() / size)
                                        .mapToObj(lag -> Algebra.times(
                                                Algebra.times(
                                                        turn, joint.slopes().block(0, lag * size, size, size)),
                                                back))
                                        .toArray(Matrix[]::new)),
                                Algebra.times(Algebra.times(turn, joint.covariance()), turn.transpose()))),
                found.details());
    }

    static Matrix invert(Matrix turn) {
        return Algebra.inverse(turn)
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The named series do not tell the factors apart: their loadings are linearly dependent. Name others."));
    }
}
