package org.svarkit.projections.linear;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;

/** Φ_h from the projection of y_(t+h−1) on the lags at t (Kilian and Lütkepohl 2017, equation 12.8.1). Rows are fitted dates. */
final class ReducedFormProjections {
    private final Origins origins;
    private final boolean gls;
    private final int size;
    private final int terms;
    private final Columns regressors;

    /** By lead, which is the horizon less 1. */
    private final List<Projection> projections = new ArrayList<>();

    private final List<IntToDoubleFunction> weights = new ArrayList<>();
    private final List<Matrix> multipliers = new ArrayList<>();

    /** [fitted date, variable]: the first projection's residuals, unweighted. */
    private Matrix errors;

    /**
     * @param weightsAtLead the weight of each origin in the projection that looks so far ahead
     * @param gls whether to take the known future errors off each target
     */
    ReducedFormProjections(
            Sample sample,
            int lags,
            int horizon,
            boolean gls,
            Origins origins,
            IntFunction<IntToDoubleFunction> weightsAtLead) {
        Columns variables = Columns.variables(sample);
        this.origins = origins;
        this.gls = gls;
        this.size = variables.size();
        this.regressors = Columns.terms(sample).and(variables.lags(1, lags));
        this.terms = regressors.size() - size * lags;
        int dates = sample.fittedRows();
        this.errors = Matrix.zeros(dates, size);
        multipliers.add(Matrix.identity(size));
        for (int lead = 0; lead < horizon; lead++) {
            int rows = dates - lead;
            IntToDoubleFunction weight = weightsAtLead.apply(lead);
            Columns targets = gls ? lessKnownErrors(variables, lead, rows) : variables.ahead(lead);
            Projection projection =
                    Projection.of(origins.where(row -> row < rows), targets.times(weight), regressors.times(weight));
            if (lead == 0) {
                errors = Algebra.minus(
                        variables.at(first(dates)),
                        Algebra.times(
                                regressors.at(first(dates)),
                                projection.coefficients().transpose()));
            }
            weights.add(weight);
            projections.add(projection);
            multipliers.add(projection.coefficients().block(0, terms, size, size));
        }
    }

    private static int[] first(int rows) {
        return IntStream.range(0, rows).toArray();
    }

    /** The error is Σ_j Φ_j u_(t+lead−j). GLS takes off all its terms but the first, by the earlier projections. */
    private Columns lessKnownErrors(Columns variables, int lead, int rows) {
        Matrix ahead = variables.ahead(lead).at(first(rows));
        for (int j = 1; j <= lead; j++) {
            ahead = Algebra.minus(ahead, Algebra.times(errors.block(lead - j, 0, rows, size), at(j).transpose()));
        }
        return Columns.of(variables.names(), ahead);
    }

    /** Φ_h, [variable, error]. */
    Matrix at(int horizon) {
        return multipliers.get(horizon);
    }

    /** Each origin's share of the error in Φ_h, by horizon and then by variable, as [error, date]. */
    List<List<Matrix>> influenceOfOrigins() {
        return fromImpact(lead -> IntStream.range(0, size)
                .mapToObj(variable -> Matrix.ofRows(IntStream.range(terms, terms + size)
                        .mapToObj(regressor -> projections.get(lead).influence(variable, regressor))
                        .toArray(double[][]::new)))
                .toList());
    }

    /**
     * The same error as a sum of terms in each date's one-step error u_s, which are uncorrelated over s. Let d_t be the
     * weight of origin t. Least squares has Σ_j Φ_j·u_s·d_(s−lead+j). GLS keeps only j = 0 of that, but the residuals taken
     * off its target carry the first projection's error: Σ_j Φ_j·u_s·z_s'(Z'Z)⁻¹Σ_t z_(t+lead−j)·d_t.
     */
    List<List<Matrix>> influenceOfErrors() {
        int dates = errors.rows();
        List<Matrix> moved = multipliers.stream()
                .map(multiplier -> Algebra.times(errors, multiplier.transpose()))
                .toList();
        Matrix known = regressors.at(first(dates));
        Matrix firstHat = gls && !projections.isEmpty() ? hat(0, 0, regressors.size()) : Matrix.zeros(dates, 0);
        return fromImpact(lead -> {
            int rows = dates - lead;
            Matrix direct = hat(lead, terms, size).block(0, 0, rows, size);
            double[][][] sums = new double[size][size][dates];
            for (int j = 0; j <= lead; j++) {
                boolean throughFirst = gls && j > 0;
                Matrix shares = throughFirst
                        ? Algebra.times(
                                firstHat, Algebra.crossProduct(known.block(lead - j, 0, rows, known.columns()), direct))
                        : direct;
                add(sums, moved.get(j), shares, throughFirst ? 0 : lead - j);
            }
            return Arrays.stream(sums).map(Matrix::ofRows).toList();
        });
    }

    /** Adds each date's errors times the shares of the date {@code delay} earlier. */
    private static void add(double[][][] sums, Matrix moved, Matrix shares, int delay) {
        for (int variable = 0; variable < sums.length; variable++) {
            for (int error = 0; error < sums.length; error++) {
                for (int t = 0; t < shares.rows(); t++) {
                    sums[variable][error][t + delay] += moved.get(t + delay, variable) * shares.get(t, error);
                }
            }
        }
    }

    /** [origin, regressor]: each unweighted target's part in some coefficients, from W²Z(Z'W²Z)⁻¹. */
    private Matrix hat(int lead, int first, int count) {
        List<double[]> columns = IntStream.range(first, first + count)
                .mapToObj(projections.get(lead)::hat)
                .toList();
        int rows = errors.rows() - lead;
        return Matrix.of(
                errors.rows(), count, (t, j) -> t < rows ? weights.get(lead).applyAsDouble(t) * columns.get(j)[t] : 0);
    }

    /** Φ_0 = I has no error. */
    private List<List<Matrix>> fromImpact(IntFunction<List<Matrix>> atLead) {
        return Stream.concat(
                        Stream.of(Collections.nCopies(size, Matrix.zeros(size, origins.rows().length))),
                        IntStream.range(0, projections.size()).mapToObj(atLead))
                .toList();
    }
}
