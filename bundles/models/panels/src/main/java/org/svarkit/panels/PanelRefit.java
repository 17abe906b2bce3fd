package org.svarkit.panels;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.UnitEquations;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.uncertainty.RowPerturbation;

/** Fits a panel VAR. The terms are the same in all equations, so they are taken out of the data first and fitted last. */
record PanelRefit(Units units, int lags, PanelVar.Estimation estimation, UnitErrors errors) implements Refit {
    static final int MOST_JOINT_SLOPES = 3000;
    private static final int MOST_ROUNDS = 500;
    private static final double TOLERANCE = 1e-12;

    @Override
    public LinearModel fit(Sample sample) {
        return fit(sample, LagRegression.rawRegressors(sample, lags), LagRegression.rawTargets(sample));
    }

    @Override
    public Optional<OnRows> onRows() {
        return Optional.of(this::fit);
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        return RowPerturbation.added(fit(sample));
    }

    private LinearModel fit(Sample sample, Matrix rows, Matrix current) {
        int size = current.columns();
        Matrix terms = rows.block(0, 0, rows.rows(), sample.terms().size());
        Matrix both = Stacks.beside(rows.block(0, terms.columns(), rows.rows(), size * lags), current);
        // A QR factorisation with all the series would also regress them on each other, at a cost that is quadratic in
        // the units.
        Matrix upper = Stacked.regression(terms, Matrix.zeros(terms.rows(), 0), "the terms")
                .factor();
        Matrix inverse = LeastSquares.solveUpper(upper, Matrix.identity(upper.rows()));
        Matrix onTerms = Algebra.times(inverse, Algebra.crossProduct(Algebra.times(terms, inverse), both));
        Matrix net = Algebra.minus(both, Algebra.times(terms, onTerms));
        Matrix past = net.block(0, 0, net.rows(), size * lags);
        Matrix targets = net.block(0, size * lags, net.rows(), size);
        Matrix slopes = switch (estimation) {
            case UNRESTRICTED ->
                Stacked.regression(past, targets, "the stacked VAR")
                        .coefficients()
                        .transpose();
            case BY_UNIT, HIERARCHICAL -> byUnit(past, targets);
            case SUR -> seeminglyUnrelated(past, targets);
            case POOLED -> {
                Matrix common = Stacked.regression(
                                units.piled(past, unit -> units.lagColumns(unit, 0, lags)),
                                units.piled(targets, units::of),
                                "the pooled units")
                        .coefficients();
                yield units.placed(lags, unit -> common);
            }
        };
        Matrix termCoefficients =
                Algebra.times(Stacks.beside(Algebra.scaled(-1, slopes), Matrix.identity(size)), onTerms.transpose());
        double own = units.variables().size() * lags;
        double regressors = terms.columns()
                + (estimation == PanelVar.Estimation.UNRESTRICTED
                        ? size * lags
                        : estimation == PanelVar.Estimation.POOLED ? own / units.count() : own);
        return new Stacked(Matrix.identity(size), Stacks.beside(termCoefficients, slopes), regressors)
                .model(sample, rows, current, units, errors, rows.rows() - regressors)
                .with(
                        UnitEquations.class,
                        new UnitEquations(
                                units.list(),
                                Matrix.identity(size),
                                estimation == PanelVar.Estimation.BY_UNIT && errors != UnitErrors.COMMON))
                .with(Refit.class, this);
    }

    private Matrix byUnit(Matrix past, Matrix targets) {
        return units.placed(
                lags,
                unit -> Stacked.regression(
                                Stacks.columns(past, units.lagColumns(unit, 0, lags)),
                                Stacks.columns(targets, units.of(unit)),
                                "'" + units.names().get(unit) + "'")
                        .coefficients());
    }

    /** Iterates Zellner's GLS to Gaussian ML. Block (i, j) of its normal equations is σ^ij·X_i'X_j. */
    private Matrix seeminglyUnrelated(Matrix past, Matrix targets) {
        int each = units.variables().size();
        int width = each * lags;
        int count = targets.columns() * width;
        int[] columns = IntStream.range(0, targets.columns())
                .flatMap(equation -> Arrays.stream(units.lagColumns(equation / each, 0, lags)))
                .toArray();
        Matrix gram = Algebra.crossProduct(past, past);
        Matrix cross = Algebra.crossProduct(past, targets);
        Matrix slopes = byUnit(past, targets);
        double before = Double.POSITIVE_INFINITY;
        for (int round = 0; round < MOST_ROUNDS; round++) {
            Matrix residuals = Algebra.minus(targets, Algebra.times(past, slopes.transpose()));
            Cholesky residualFactor =
                    Cholesky.of(Algebra.crossProduct(residuals, residuals)).orElse(null);
            if (residualFactor == null) {
                break;
            }
            if (before - residualFactor.logDeterminant() < TOLERANCE) {
                return slopes;
            }
            before = residualFactor.logDeterminant();
            Matrix precision = residualFactor.inverse();
            Matrix right = Algebra.times(cross, precision);
            double[][] system = Dense.rows(Matrix.of(
                    count,
                    count + 1,
                    (a, b) -> b == count
                            ? right.get(columns[a], a / width)
                            : precision.get(a / width, b / width) * gram.get(columns[a], columns[b])));
            Dense.factor(system);
            double[] solution =
                    Arrays.stream(system).mapToDouble(row -> row[count]).toArray();
            Dense.solve(system, solution);
            slopes = units.placed(
                    lags, unit -> Matrix.of(width, each, (j, i) -> solution[(unit * each + i) * width + j]));
        }
        throw new NoSolutionException(
                "Iterated GLS has no maximum, as happens with many units for the dates. Use the estimation by-unit.");
    }
}
