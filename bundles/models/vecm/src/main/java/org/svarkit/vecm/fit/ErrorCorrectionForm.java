package org.svarkit.vecm.fit;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.algebra.Kronecker;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.ErrorCorrection;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.ReducedRank;

/**
 * An error-correction form of a VAR in levels. Each matrix takes the VAR's regressors, its terms and then its lags, to
 * a block of the {@link ReducedRank} regression.
 *
 * @param base gives what is subtracted from y_t to form the changes
 */
public record ErrorCorrectionForm(Matrix others, Matrix levels, Matrix base, int lags) {

    /**
     * The VECM: the levels are y_(t-1) and the restricted terms; the others are the remaining terms and then the lagged
     * differences.
     */
    public static ErrorCorrectionForm vecm(int size, int lags, int terms, List<Integer> restricted) {
        int rows = terms + size * lags;
        Matrix identity = Matrix.identity(rows);
        Matrix previous = filter(size, lags, terms, 1);
        return new ErrorCorrectionForm(
                Stacks.beside(
                        Stacks.columns(
                                identity,
                                IntStream.range(0, terms)
                                        .filter(term -> !restricted.contains(term))
                                        .toArray()),
                        ErrorCorrection.differences(size, lags, terms, 1)),
                Stacks.beside(
                        previous,
                        Stacks.columns(
                                identity,
                                restricted.stream().mapToInt(term -> term).toArray())),
                previous,
                lags);
    }

    /** The sum of weight l times y_(t-l), for l from 1. */
    public static Matrix filter(int size, int lags, int terms, double... weights) {
        Matrix byLag = Matrix.of(lags, 1, (lag, only) -> lag < weights.length ? weights[lag] : 0);
        return Stacks.above(Matrix.zeros(terms, size), Kronecker.product(byLag, Matrix.identity(size)));
    }

    public ReducedRank data(Sample sample) {
        return data(LagRegression.rawRegressors(sample, lags), LagRegression.rawTargets(sample));
    }

    /** From any rows of the regression in levels. */
    public ReducedRank data(Matrix regressors, Matrix targets) {
        return ReducedRank.of(
                Algebra.times(regressors, others),
                Algebra.times(regressors, levels),
                Algebra.minus(targets, Algebra.times(regressors, base)),
                targets.rows());
    }

    /** Takes [α Γ] to what it adds to the VAR's coefficients: [regressor of the VAR, column of α and Γ]. */
    public Matrix shortRun(Matrix beta) {
        return Stacks.beside(Algebra.times(levels, beta), others);
    }

    /** The VAR in levels, with the ML covariance. */
    public LinearModel model(Sample sample, Estimates estimates, double regressors) {
        Matrix coefficients = Algebra.times(
                shortRun(estimates.beta()),
                Stacks.beside(estimates.alpha(), estimates.gamma()).transpose());
        return LagRegression.model(
                sample,
                Algebra.plus(base, coefficients),
                new LinearModel.Covariance(estimates.covariance(), sample.fittedRows(), regressors));
    }

    /** The S for which Π' = S'(B − base), with B the coefficients of the VAR in levels. */
    public Matrix longRun() {
        return Algebra.inverse(Stacks.beside(levels, others))
                .orElseThrow()
                .block(0, 0, levels.columns(), levels.rows())
                .transpose();
    }
}
