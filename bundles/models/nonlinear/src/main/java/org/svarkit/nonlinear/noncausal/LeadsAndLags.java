package org.svarkit.nonlinear.noncausal;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;

/**
 * A(L)C(L⁻¹)(y_t − μ) = u_t, with u_t multivariate t. The one-sided form has no leads, and A may explode.
 *
 * @param lags [A_1 … A_p]
 * @param leads [C_1 … C_q]
 * @param scale the factor of the t distribution's scale matrix
 */
record LeadsAndLags(double[] mean, Matrix lags, Matrix leads, Cholesky scale, double degrees) {

    int lagCount() {
        return lags.columns() / mean.length;
    }

    int leadCount() {
        return leads.columns() / mean.length;
    }

    /** The weight of y_(t+shift) in u_t. */
    private Matrix weight(int shift) {
        int size = mean.length;
        Matrix sum = Matrix.zeros(size, size);
        for (int lag = Math.max(0, -shift); lag <= lagCount() && lag + shift <= leadCount(); lag++) {
            sum = Algebra.plus(sum, Algebra.times(term(lags, lag), term(leads, lag + shift)));
        }
        return sum;
    }

    private Matrix term(Matrix slopes, int power) {
        return power == 0
                ? Matrix.identity(mean.length)
                : Algebra.scaled(-1, slopes.block(0, (power - 1) * mean.length, mean.length, mean.length));
    }

    /** The known data and the future's errors determine the future data, and with them the errors of the last q dates. */
    Future future(int steps) {
        int size = mean.length;
        int behind = lagCount();
        int ahead = leadCount();
        int known = size * (behind + ahead);
        int unknown = size * (steps + (ahead == 0 ? 0 : Future.BEYOND));
        List<Matrix> weights = IntStream.rangeClosed(-behind, ahead)
                .mapToObj(shift -> scale.whiten(weight(shift)))
                .toList();
        // Row block r is the error q − 1 − r dates before the origin, whose first input is column block r.
        Matrix all = Matrix.of(size * ahead + unknown, known + unknown, (row, column) -> {
            int shift = column / size - row / size;
            return shift < 0 || shift > behind + ahead ? 0 : weights.get(shift).get(row % size, column % size);
        });
        Matrix data = Algebra.solve(
                        all.block(size * ahead, known, unknown, unknown),
                        Stacks.beside(
                                Algebra.scaled(-1, all.block(size * ahead, 0, unknown, known)),
                                Matrix.identity(unknown)))
                .orElseThrow(() ->
                        new NoSolutionException("The leads and lags do not determine the future from its errors."));
        boolean[] implied = new boolean[size * ahead];
        Arrays.fill(implied, true);
        return new Future(
                Dense.rows(data.block(0, 0, size * steps, data.columns())),
                Dense.rows(Algebra.times(
                        all.block(0, 0, size * ahead, all.columns()),
                        Stacks.above(Matrix.identity(known + unknown).block(0, 0, known, known + unknown), data))),
                implied);
    }

    Findings reportLeads(List<String> variables) {
        return Findings.EMPTY
                .with("leads", leadCount())
                .with(
                        "lead_coefficients",
                        LabelledArray.of(
                                        Coefficients.ofLags(variables, leads).toArray(),
                                        Axis.range("lead", 1, leadCount()),
                                        new Axis("equation", variables),
                                        new Axis("variable", variables))
                                .shownAs(Chart.TABLE, "Lead coefficients"));
    }

    Findings report(List<String> variables) {
        Axis variable = new Axis("variable", variables);
        Axis equation = new Axis("equation", variables);
        return Findings.EMPTY
                .with("lags", lagCount())
                .with("degrees_of_freedom", degrees)
                .with("mean", LabelledArray.of(mean, variable).shownAs(Chart.TABLE, "Mean"))
                .with("lag_coefficients", Coefficients.ofLags(variables, lags).shownAs(Chart.TABLE, "Lag coefficients"))
                .with(
                        "scale",
                        LabelledArray.of(
                                        Algebra.times(
                                                scale.lower(), scale.lower().transpose()),
                                        equation,
                                        variable)
                                .shownAs(Chart.TABLE, "Scale matrix of the errors"));
    }
}
