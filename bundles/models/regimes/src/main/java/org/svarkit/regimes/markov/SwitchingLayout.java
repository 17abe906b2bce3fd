package org.svarkit.regimes.markov;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regimes.MarkovChain;

/**
 * Where each parameter stands in a point: the coefficients, a shared one once; for each covariance the lower triangle
 * of W, with Σ⁻¹ = L⁻ᵀW'WL⁻¹, L the factor of the linear VAR's covariance and logs on the diagonal; the chain's logits.
 */
final class SwitchingLayout {
    final MarkovSwitchingVar.Options options;
    final int regimes;
    final int size;
    final int regressors;
    final int coefficientCount;
    final int covarianceCount;
    final Cholesky unit;

    /** [regime][equation and regressor]. */
    final int[][] places;

    private final int terms;

    SwitchingLayout(MarkovSwitchingVar.Options options, LinearModel linear) {
        this.options = options;
        this.regimes = options.regimes();
        this.size = linear.size();
        this.terms = linear.termCoefficients().columns();
        this.regressors = terms + linear.slopes().columns();
        this.unit = Cholesky.ofResiduals(linear.covariance());
        this.covarianceCount = options.varying().contains(MarkovSwitchingVar.Part.COVARIANCE) ? regimes : 1;
        this.places = new int[regimes][size * regressors];
        int next = 0;
        for (int m = 0; m < regimes; m++) {
            int cell = 0;
            for (String equation : linear.variables()) {
                for (int j = 0; j < regressors; j++, cell++) {
                    places[m][cell] = m == 0 || switches(equation, j) ? next++ : places[0][cell];
                }
            }
        }
        this.coefficientCount = next;
        if (regimes > 1 && next == size * regressors && covarianceCount == 1) {
            throw new InputException(
                    "varying", "nothing that the model has would switch. List intercept, mean, slopes or covariance.");
        }
    }

    private boolean switches(String equation, int regressor) {
        List<MarkovSwitchingVar.Part> parts = options.varying();
        return options.equations().map(names -> names.contains(equation)).orElse(true)
                && (regressor < terms
                        ? parts.contains(MarkovSwitchingVar.Part.INTERCEPT)
                                || parts.contains(MarkovSwitchingVar.Part.MEAN)
                        : parts.contains(MarkovSwitchingVar.Part.SLOPES));
    }

    int rootPlace(int regime, int row, int column) {
        return coefficientCount
                + Math.min(regime, covarianceCount - 1) * size * (size + 1) / 2
                + row * (row + 1) / 2
                + column;
    }

    int chainPlace() {
        return coefficientCount + covarianceCount * size * (size + 1) / 2;
    }

    int count() {
        return chainPlace() + (options.absorbing() ? 1 : regimes) * (regimes - 1);
    }

    /** W. */
    Matrix root(double[] point, int regime) {
        return Matrix.of(
                size,
                size,
                (i, j) ->
                        j > i ? 0 : i == j ? Math.exp(point[rootPlace(regime, i, j)]) : point[rootPlace(regime, i, j)]);
    }

    SwitchingParameters at(double[] point) {
        return of(
                coefficients(point),
                IntStream.range(0, regimes)
                        .mapToObj(m -> {
                            Matrix factor = LeastSquares.solveUpper(
                                    root(point, m).transpose(), unit.lower().transpose());
                            return Algebra.crossProduct(factor, factor);
                        })
                        .toList(),
                options.absorbing()
                        ? MarkovChain.ofWeights(Matrix.of(
                                regimes,
                                regimes,
                                (i, j) -> i == j ? 1 : j == i + 1 ? Math.exp(point[chainPlace() + i]) : 0))
                        : MarkovChain.ofLogits(regimes, point, chainPlace()));
    }

    List<Matrix> coefficients(double[] point) {
        return Arrays.stream(places)
                .map(own -> Matrix.adopt(
                        size,
                        regressors,
                        Arrays.stream(own).mapToDouble(place -> point[place]).toArray()))
                .toList();
    }

    SwitchingParameters of(List<Matrix> coefficients, List<Matrix> covariances, MarkovChain chain) {
        return new SwitchingParameters(coefficients, covariances, chain, terms, options.memory(), options.absorbing());
    }

    double[] point(SwitchingParameters parameters) {
        double[] point = new double[count()];
        for (int m = 0; m < regimes; m++) {
            double[] values = parameters.coefficients().get(m).toArray();
            for (int cell = 0; cell < values.length; cell++) {
                point[places[m][cell]] = values[cell];
            }
            Matrix root = Cholesky.ofResiduals(parameters.covariances().get(m)).whiten(unit.lower());
            for (int i = 0; i < size; i++) {
                for (int j = 0; j <= i; j++) {
                    point[rootPlace(m, i, j)] = i == j ? Math.log(root.get(i, i)) : root.get(i, j);
                }
            }
        }
        Matrix transition = parameters.chain().transition();
        if (options.absorbing()) {
            IntStream.range(0, regimes - 1)
                    .forEach(m -> point[chainPlace() + m] = Math.log(transition.get(m, m + 1) / transition.get(m, m)));
        } else {
            parameters.chain().writeLogits(point, chainPlace());
        }
        return point;
    }
}
