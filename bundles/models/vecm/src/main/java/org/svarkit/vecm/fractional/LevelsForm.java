package org.svarkit.vecm.fractional;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Estimates;

/**
 * The fractional model as y_t = c_t + A_1 y_(t-1) + … + A_t y_0 + u_t, for rows t from 0. This is exact, since the values
 * before row 0 stand at a known level μ: with y − μ they drop out.
 *
 * @param slopes A_l as [equation, variable, l − 1]
 * @param intercepts c_t as [row, equation]: (I − A_1 − … − A_t)μ, and the relations' constant, which is differenced too
 */
record LevelsForm(Cube slopes, Matrix intercepts) {
    /** With as many lags as rows. Each filter of the model is applied to a unit impulse, which gives its weights. */
    static LevelsForm of(FractionalFit fit, int rows) {
        int size = fit.sample().variables().size();
        Matrix impulse = Matrix.of(rows + 1, 1, (lag, only) -> lag == 0 ? 1 : 0);
        Matrix change = FractionalFit.difference(impulse, fit.d());
        Matrix level = Algebra.minus(FractionalFit.difference(impulse, fit.d() - fit.b()), change);
        List<Matrix> shortRun = Stream.iterate(
                        change, lagged -> Algebra.minus(lagged, FractionalFit.difference(lagged, fit.b())))
                .skip(1)
                .limit(fit.options().lags() - 1L)
                .toList();
        Matrix product = fit.estimates().product();
        Matrix gamma = fit.estimates().gamma();
        Cube slopes = Cube.of(size, size, rows, (i, j, before) -> {
            int lag = before + 1;
            double sum = product.get(i, j) * level.get(lag, 0) - (i == j ? change.get(lag, 0) : 0);
            for (int term = 0; term < shortRun.size(); term++) {
                sum += gamma.get(i, term * size + j) * shortRun.get(term).get(lag, 0);
            }
            return sum;
        });
        double[] ofConstant = level.column(0);
        Paths.cumulate(ofConstant, 0, ofConstant.length);
        double[] presample = fit.presample().level(fit.sample().values());
        double[][] intercepts = new double[rows][size];
        for (int i = 0; i < size; i++) {
            double ofLevel = presample[i];
            for (int t = 0; t < rows; t++) {
                intercepts[t][i] = ofLevel + (fit.options().constant() ? product.get(i, size) * ofConstant[t] : 0);
                for (int j = 0; j < size; j++) {
                    ofLevel -= slopes.get(i, j, t) * presample[j];
                }
            }
        }
        return new LevelsForm(slopes, Matrix.ofRows(intercepts));
    }

    int rows() {
        return intercepts.rows();
    }

    /** The VAR that a scheme identifies: on the sample with zeros before it, and with the fractional trends as its long run. */
    LinearModel model(FractionalFit fit) {
        Sample sample = fit.sample();
        int size = slopes.rows();
        int lags = rows();
        List<Period> dates = new ArrayList<>(sample.dates().toList());
        IntStream.rangeClosed(1, lags)
                .mapToObj(back -> sample.dates().first().plus(-back))
                .forEach(dates::add);
        List<Term> terms = IntStream.range(0, size)
                .mapToObj(i -> Term.deterministic(
                        "intercept of " + sample.variables().get(i),
                        row -> row >= lags && row < 2 * lags ? intercepts.get(row - lags, i) : Double.NaN))
                .toList();
        Sample padded = new Sample(
                sample.variables(),
                Timeline.covering(dates),
                Stacks.above(Matrix.zeros(lags, size), sample.values()),
                lags + sample.initialRows(),
                terms);
        Estimates estimates = fit.estimates();
        Matrix beta = estimates.beta().block(0, 0, size, estimates.rank());
        return new LinearModel(
                        padded,
                        Stacks.beside(
                                IntStream.range(0, lags).mapToObj(slopes::layer).toArray(Matrix[]::new)),
                        Matrix.identity(size),
                        new LinearModel.Covariance(
                                estimates.covariance(),
                                sample.fittedRows(),
                                estimates.rank() + estimates.gamma().columns()))
                .with(
                        Cointegration.class,
                        new Cointegration(
                                estimates.alpha(),
                                beta,
                                Matrix.zeros(size, estimates.rank()),
                                longRun(estimates, beta)));
    }

    /**
     * Ξ = β⊥(α⊥'Γβ⊥)⁻¹α⊥' with Γ = I − Σ Γ_i, so that y = Ξ Δ^(-d) u + terms of a lower order (Johansen 2008). It is the
     * leading block of the inverse of [Γ, α; β', 0].
     */
    private static Matrix longRun(Estimates estimates, Matrix beta) {
        int size = beta.rows();
        Matrix bordered = Stacks.above(
                Stacks.beside(Companion.atOne(estimates.gamma()), estimates.alpha()),
                Stacks.beside(beta.transpose(), Matrix.zeros(beta.columns(), beta.columns())));
        return Algebra.inverse(bordered)
                .orElseThrow(() -> new NoSolutionException(
                        "The series are integrated of an order above d. Raise 'd', or lower the rank."))
                .block(0, 0, size, size);
    }
}
