package org.svarkit.numerics.regression;

import java.util.Arrays;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.RaoTest;
import org.svarkit.numerics.statistics.TestStatistic;

/** Tests of a linear model's residuals for autocorrelation (Kilian and Lütkepohl 2017, section 2.6.2). */
public final class SerialCorrelation {
    private SerialCorrelation() {}

    /**
     * The LM test of one auxiliary regression.
     *
     * @param trace T(K − tr Σ_u⁻¹Σ_e), equation 2.6.2
     * @param likelihoodRatio (T − regressors − ½) log(det Σ_u / det Σ_e), as in Rummel's Table 6
     * @param rao the F form of Edgerton and Shukur (1999)
     */
    public record Multiplier(TestStatistic trace, TestStatistic likelihoodRatio, RaoTest rao) {}

    /** K²h less the free lag coefficients, among which a VECM counts Kr loadings. */
    private static int portmanteauFreedom(LinearModel model, int lags) {
        return model.size() * model.size() * (lags - model.lags())
                + model.facet(CoefficientCovariance.class)
                        .map(CoefficientCovariance::restrictionsOnLags)
                        .orElseGet(() -> unusedLags(model));
    }

    /** A fitted model that gives no covariance of its coefficients, such as a panel VAR, still tells how many it has. */
    private static int unusedLags(LinearModel model) {
        double missing = model.slopes().columns() + model.termCoefficients().columns() - model.regressors();
        return model.facet(Refit.class).isEmpty() ? 0 : (int) Math.max(0, Math.round(model.size() * missing));
    }

    /** Equation 2.6.1; the modified form weighs lag j by T/(T − j). */
    public static TestStatistic portmanteau(LinearModel model, int lags, boolean modified) {
        Matrix residuals = ErrorScales.standardResiduals(model);
        int dates = residuals.rows() - model.sample().excluded();
        int freedom = portmanteauFreedom(model, lags);
        if (freedom <= 0 || lags >= dates) {
            throw new InputException("the portmanteau test needs more lags than the model's " + model.lags()
                    + " and fewer than its " + dates + " observations, not " + lags + ".");
        }
        Matrix white = Cholesky.ofResiduals(LongRunCovariance.autocovariance(residuals, 0))
                .whiten(residuals.transpose())
                .transpose();
        int[] included = model.sample().includedRows();
        double sum = 0;
        for (int lag = 1; lag <= lags; lag++) {
            sum += (modified ? (double) dates / Math.max(1, pairs(included, lag)) : 1)
                    * Arrays.stream(LongRunCovariance.autocovariance(white, lag).toArray())
                            .map(c -> c * c)
                            .sum();
        }
        return TestStatistic.chiSquare(dates * sum, freedom);
    }

    /** How many of the dates have another this many periods before them: T − j, unless some are excluded. */
    private static long pairs(int[] included, int lag) {
        return Arrays.stream(included)
                .filter(t -> Arrays.binarySearch(included, t - lag) >= 0)
                .count();
    }

    /** The most lags of the residuals that the LM regression has room for. */
    public static int mostMultiplierLags(LinearModel model) {
        return (model.sample().fittedRows() - model.termCoefficients().columns() - 1) / model.size() - model.lags() - 1;
    }

    /**
     * Tests lags {@code first} to {@code last} together. The residuals are centred, and zero before the sample. Those of
     * a restricted model are first cleared of all the regressors, so that a false restriction does not pass for
     * autocorrelation.
     */
    public static Multiplier multiplier(LinearModel model, int first, int last) {
        int size = model.size();
        int added = size * (last - first + 1);
        int dates = model.sample().fittedRows();
        if (last - first + 1 > mostMultiplierLags(model) || last >= dates - size) {
            throw new InputException("the " + dates + " observations are too few for an LM test of " + last
                    + " lags; there is room for " + Math.max(0, mostMultiplierLags(model)) + ".");
        }
        Matrix own = ErrorScales.standardise(model, LagRegression.rawRegressors(model.sample(), model.lags()));
        int count = own.columns();
        Matrix raw = ErrorScales.standardResiduals(model);
        Matrix residuals = Algebra.centred(
                model.sample().hasConstant() || count == 0
                        ? raw
                        : Algebra.minus(
                                raw,
                                Algebra.times(own, LeastSquares.of(own, raw).coefficients())));
        Cube lagged = Cube.of(
                dates, added / size, size, (t, lag, j) -> t < first + lag ? 0 : residuals.get(t - first - lag, j));
        Matrix regressors = Stacks.beside(own, lagged.unfolded());
        LeastSquares fit = LeastSquares.of(regressors, residuals);
        if (!fit.hasFullRank()) {
            throw new NoSolutionException("The regressors of the LM test are collinear. Test fewer lags.");
        }
        Matrix before = fit.residualCrossProduct(count);
        Matrix after = fit.residualCrossProduct();
        if (!model.sample().hasConstant()) {
            Matrix rest = Algebra.centred(Algebra.minus(residuals, Algebra.times(regressors, fit.coefficients())));
            before = Algebra.crossProduct(residuals, residuals);
            after = Algebra.crossProduct(rest, rest);
        }
        double logRatio = Cholesky.ofResiduals(before).logDeterminant()
                - Cholesky.ofResiduals(after).logDeterminant();
        double freedom = (double) size * added;
        return new Multiplier(
                TestStatistic.chiSquare(
                        (dates - model.sample().excluded()) * (size - Gaussian.traceOfRatio(before, after)), freedom),
                TestStatistic.chiSquare((dates - count - added - 0.5) * logRatio, freedom),
                RaoTest.of(logRatio, size, added, dates - count - added));
    }
}
