package org.svarkit.projections.core;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.LongRunCovariance;

/** One horizon of a local projection (Jordà 2005): each target on the same regressors, by least squares or 2SLS. */
public final class Projection {
    private final Origins origins;
    private final List<SingleEquation> equations;
    private final Map<Integer, double[]> hats = new ConcurrentHashMap<>();

    private Projection(Origins origins, List<SingleEquation> equations) {
        this.origins = origins;
        this.equations = equations;
    }

    /** @throws NoSolutionException if the regressors are collinear, or no fewer than the observations */
    public static Projection of(Origins origins, Columns targets, Columns regressors) {
        return of(origins, targets, regressors, Optional.empty());
    }

    /** @param instruments the exogenous regressors are among them */
    public static Projection of(Origins origins, Columns targets, Columns regressors, Optional<Columns> instruments) {
        int[] rows = origins.usedRows();
        return new Projection(
                origins,
                instruments.isPresent()
                        ? SingleEquation.twoStage(
                                targets.at(rows),
                                regressors.at(rows),
                                instruments.get().at(rows))
                        : SingleEquation.leastSquares(targets.at(rows), regressors.at(rows)));
    }

    public Origins origins() {
        return origins;
    }

    public SingleEquation equation(int target) {
        return equations.get(target);
    }

    /** [target, regressor]. */
    public Matrix coefficients() {
        return Matrix.ofRows(
                equations.stream().map(SingleEquation::coefficients).toArray(double[][]::new));
    }

    /** Each origin's weight in a coefficient: a column of X̂(X̂'X̂)⁻¹. Not to be changed. */
    public double[] hat(int regressor) {
        return hats.computeIfAbsent(regressor, absent -> {
            Matrix weights = Algebra.times(
                    equation(0).projected(), Stacks.columns(equation(0).inverseGram(), regressor));
            return origins.spread(t -> weights.get(t, 0));
        });
    }

    /** Each origin's share of the error in a coefficient: its weight times its residual. */
    public double[] influence(int target, int regressor) {
        double[] hat = hat(regressor);
        double[] residuals = equation(target).residuals();
        return origins.spread(t -> hat[origins.used()[t]] * residuals[t]);
    }

    /** The covariance of some coefficients in one equation, by Newey and West. */
    public Matrix covariance(int target, int first, int count, int hacLags) {
        return neweyWest(
                IntStream.range(first, first + count)
                        .mapToObj(regressor -> influence(target, regressor))
                        .toList(),
                hacLags);
    }

    /** The covariance of estimates with these influences; White's for 0 lags. */
    public static Matrix neweyWest(List<double[]> influences, int lags) {
        return neweyWest(Stacks.rows(influences, influences.get(0).length).transpose(), lags);
    }

    /** @param influences [date, estimate] */
    public static Matrix neweyWest(Matrix influences, int lags) {
        return Algebra.scaled(influences.rows(), LongRunCovariance.bartlett(influences, lags));
    }

    /** A coefficient as a response. */
    public Response response(int target, int regressor, StandardErrors kind, int hacLags) {
        return new Response(
                equation(target).coefficients()[regressor],
                () -> influence(target, regressor),
                () -> Math.sqrt(
                        kind == StandardErrors.CLASSICAL
                                ? equation(target).covariance(kind, 0).get(regressor, regressor)
                                : covariance(target, regressor, 1, kind == StandardErrors.HAC ? hacLags : 0)
                                        .get(0, 0)));
    }
}
