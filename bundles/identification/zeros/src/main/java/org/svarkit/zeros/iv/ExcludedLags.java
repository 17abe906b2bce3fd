package org.svarkit.zeros.iv;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * The lagged regressors x that a long-run restriction takes out of an equation. Net of the regressors that stay, the
 * current variables are u + loadings · x.
 *
 * @param root R with R'R the covariance of x, net of the regressors that stay
 * @param loadings [variable, excluded regressor]
 */
record ExcludedLags(Matrix root, Matrix loadings) {

    static ExcludedLags of(LinearModel model, Equation equation) {
        Optional<Cointegration> cointegration = model.facet(Cointegration.class);
        if (equation.permanent() && cointegration.isEmpty()) {
            throw new InputException(
                    "equations",
                    "'permanent' needs the model 'vecm'. In a VAR, list the variables under 'differenced'.");
        }
        if (!equation.differenced().isEmpty() && (cointegration.isPresent() || model.lags() == 0)) {
            throw new InputException(
                    "equations", "'differenced' needs a VAR with lags. In a VECM, mark the equation as 'permanent'.");
        }
        if (equation.permanent()) {
            return relations(model, cointegration.orElseThrow());
        }
        return equation.differenced().isEmpty()
                ? new ExcludedLags(Matrix.zeros(0, 0), Matrix.zeros(model.size(), 0))
                : levels(model, Names.indicesOf("equations", "variable", equation.differenced(), model.variables()));
    }

    /** Shapiro and Watson (1988): the listed variables enter in differences, and their first lags drop out. */
    private static ExcludedLags levels(LinearModel model, int[] differenced) {
        Matrix all = model.regression().regressors();
        int terms = all.columns() - model.slopes().columns();
        return netOf(
                model,
                Stacks.beside(all.block(0, 0, all.rows(), terms), stayingLags(model, all, differenced)),
                Stacks.columns(
                        all, Arrays.stream(differenced).map(j -> terms + j).toArray()),
                Algebra.scaled(-1, Stacks.columns(Companion.atOne(ExtraLags.usedSlopes(model)), differenced)));
    }

    /** Pagan and Pesaran (2008): the equation of a permanent shock has no error-correction term. */
    private static ExcludedLags relations(LinearModel model, Cointegration cointegration) {
        Matrix all = model.regression().regressors();
        Matrix terms =
                all.block(0, 0, all.rows(), all.columns() - model.slopes().columns());
        int[] unrestricted = IntStream.range(0, terms.columns())
                .filter(term -> Subspaces.length(cointegration.termBeta().row(term)) == 0)
                .toArray();
        return netOf(
                model,
                Stacks.beside(
                        Stacks.columns(terms, unrestricted),
                        stayingLags(model, all, IntStream.range(0, model.size()).toArray())),
                Algebra.times(
                        all.block(0, 0, all.rows(), terms.columns() + model.size()),
                        Stacks.above(cointegration.termBeta(), cointegration.beta())),
                cointegration.alpha());
    }

    /** Lags 1 to p of the other variables, and lagged differences 1 to p − 1 of the listed ones. Extra lags stay in levels. */
    private static Matrix stayingLags(LinearModel model, Matrix all, int[] differenced) {
        int size = model.size();
        int terms = all.columns() - model.slopes().columns();
        int used = size * ExtraLags.usedLags(model);
        boolean[] listed = new boolean[size];
        Arrays.stream(differenced).forEach(j -> listed[j] = true);
        int[] kept = IntStream.range(0, size * model.lags())
                .filter(column -> column >= size || !listed[column])
                .toArray();
        return Matrix.of(
                all.rows(),
                kept.length,
                (t, k) -> all.get(t, terms + kept[k])
                        - (listed[kept[k] % size] && kept[k] < used ? all.get(t, terms + kept[k] - size) : 0));
    }

    private static ExcludedLags netOf(LinearModel model, Matrix staying, Matrix excluded, Matrix loadings) {
        Matrix root = LeastSquares.of(staying, excluded)
                .factor()
                .block(staying.columns(), staying.columns(), excluded.columns(), excluded.columns());
        return new ExcludedLags(Algebra.scaled(1 / Math.sqrt(model.divisor()), root), loadings);
    }
}
