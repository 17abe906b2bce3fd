package org.svarkit.numerics.regression;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.factory.DecompositionFactory_DDRM;
import org.ejml.interfaces.decomposition.SingularValueDecomposition_F64;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.linear.Ejml;
import org.svarkit.numerics.linear.LeastSquares;

/**
 * Finds linear dependence among a regression's terms, lags and targets, and names the series involved. It measures how
 * much of each column all the others leave unexplained, which depends neither on their order nor on their units.
 */
public final class Dependence {
    /** Unexplained shares of a column's length: below the first the data are refused, below the second doubted. */
    private static final double EXACT = 1e-7;

    private static final double NEAR = 2e-5;

    private static final int SPARE_OBSERVATIONS = 10;

    private Dependence() {}

    /** As {@link #check}, without the lags, which a prior can do without. A sample that is too short to tell passes. */
    public static void checkSeries(Sample sample, RunContext context) {
        if (sample.fittedRows() > sample.variables().size() + sample.terms().size() + SPARE_OBSERVATIONS) {
            check(LagRegression.of(sample, 0), context);
        }
    }

    /** Refuses an exact dependence, and warns of a near one. */
    public static void check(LagRegression regression, RunContext context) {
        Sample sample = regression.sample();
        // Without the constant's row and column, the factor is that of the centred columns.
        int skip = sample.hasConstant() ? 1 : 0;
        Matrix whole = regression.fit().factor();
        int count = whole.columns() - skip;
        Matrix factor = whole.block(skip, skip, count, count);
        double[] lengths = new double[count];
        for (int j = 0; j < count; j++) {
            lengths[j] = length(factor.column(j));
            if (lengths[j] <= Math.max(1e-140, 1e-13 * length(whole.column(j + skip)))) {
                throw new InputException(
                        "'" + owner(regression, j + skip) + "' does not vary over the dates that the model uses ("
                                + sample.fittedDates() + ", less any lag). Drop it, or choose another sample.");
            }
        }
        Matrix unit = Matrix.of(count, count, (i, j) -> factor.get(i, j) / lengths[j]);
        Matrix inverse = LeastSquares.solveUpper(unit, Matrix.identity(count));
        double unexplained = 1
                / IntStream.range(0, count)
                        .mapToDouble(j -> length(inverse.row(j)))
                        .max()
                        .orElseThrow();
        if (!(unexplained > EXACT)) {
            throw new InputException(
                    describe(regression, unit, skip, EXACT, "exactly") + " Drop or redefine one of the series.");
        }
        if (unexplained < NEAR) {
            context.warn(
                    "near-dependence",
                    describe(regression, unit, skip, NEAR, "almost exactly")
                            + " If that is an identity blurred by rounding, drop one of the series: the estimates then reflect the rounding.");
        }
    }

    private static String describe(LagRegression regression, Matrix unit, int skip, double threshold, String how) {
        SingularValueDecomposition_F64<DMatrixRMaj> svd =
                DecompositionFactory_DDRM.svd(unit.rows(), unit.columns(), false, true, true);
        svd.decompose(Ejml.from(unit));
        DMatrixRMaj directions = svd.getV(null, false);
        Set<String> involved = new LinkedHashSet<>();
        for (int j = unit.columns() - 1; j >= 0; j--) {
            for (int k = 0; k < unit.columns(); k++) {
                if (svd.getSingularValues()[k] <= threshold && Math.abs(directions.get(j, k)) > 100 * threshold) {
                    involved.add("'" + owner(regression, j + skip) + "'");
                }
            }
        }
        String names = Names.list(new TreeSet<>(involved));
        return involved.size() == 1
                ? names + " follows " + how + " from its own lags, so it has no shock of its own."
                : names + " are " + how + " linearly dependent: one follows from the others or their lags.";
    }

    private static String owner(LagRegression regression, int column) {
        List<Term> terms = regression.sample().terms();
        List<String> variables = regression.sample().variables();
        return column < terms.size()
                ? terms.get(column).series().orElse(terms.get(column).name())
                : variables.get((column - terms.size()) % variables.size());
    }

    private static double length(double[] vector) {
        double squares = 0;
        for (double value : vector) {
            squares += value * value;
        }
        return Math.sqrt(squares);
    }
}
