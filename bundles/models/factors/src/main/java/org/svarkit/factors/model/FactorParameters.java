package org.svarkit.factors.model;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;

/** The parameters of x_t = Λf_t + e_t and f_t = A_1 f_(t-1) + … + A_p f_(t-p) + η_t, for the scaled series. */
public record FactorParameters(
        @Option("Λ, [series, factor].") Matrix loadings,

        @Option(value = "The variance of each series' e_t.", min = 1e-12)
        List<Double> variances,

        @Option("[A_1 … A_p].") Matrix slopes,
        @Option("The covariance of η_t.") Matrix covariance) {
    void requireShape(int series, int factors, int lags) {
        Matrices.requireFilled("given.loadings", loadings, series, factors);
        Matrices.requireFilled("given.slopes", slopes, factors, factors * lags);
        Matrices.requireCovariance("given.covariance", covariance, factors);
        if (variances.size() != series) {
            throw new InputException("given.variances", "give one for each of the " + series + " series.");
        }
    }

    /** The slopes with zeros for further lags. */
    Matrix slopes(int states) {
        return Stacks.beside(slopes, Matrix.zeros(slopes.rows(), states - slopes.columns()));
    }
}
