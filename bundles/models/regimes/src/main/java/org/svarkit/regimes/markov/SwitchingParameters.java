package org.svarkit.regimes.markov;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regimes.HamiltonFilter;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.Lanes;

/**
 * The parameters of a Markov-switching VAR (Kilian and Lütkepohl 2017, equation 18.4.1). In Hamilton's form the mean
 * switches and not the intercept, so a date's density depends on the last p + 1 regimes. The filter's states are then
 * those histories, numbered in base M with the current regime as the last digit; otherwise they are the regimes.
 *
 * @param coefficients for each regime [equation, regressor]: the terms, then the lags. In Hamilton's form the constant's are the mean.
 * @param memory p in Hamilton's form, else 0
 * @param absorbing whether the chain starts in the first regime, and not from its ergodic distribution
 */
public record SwitchingParameters(
        List<Matrix> coefficients,
        List<Matrix> covariances,
        MarkovChain chain,
        int terms,
        int memory,
        boolean absorbing) {

    public int regimes() {
        return chain.states();
    }

    public int size() {
        return covariances.get(0).rows();
    }

    public int lags() {
        return (coefficients.get(0).columns() - terms) / size();
    }

    int states() {
        return power(memory + 1);
    }

    private int power(int exponent) {
        return (int) Math.pow(regimes(), exponent);
    }

    int regimeOf(int state, int lag) {
        return state / power(lag) % regimes();
    }

    int next(int state, int regime) {
        return (state * regimes() + regime) % states();
    }

    /** What a state adds to its regime's regression: −Σ A_l μ(s_(t-l)). */
    double[] offset(int state) {
        Matrix own = coefficients.get(regimeOf(state, 0));
        double[] offset = new double[size()];
        for (int column = 0; column < memory * size(); column++) {
            Lanes.add(
                    -coefficients.get(regimeOf(state, 1 + column / size())).get(column % size(), 0),
                    own.column(terms + column),
                    offset);
        }
        return offset;
    }

    Matrix stateTransition() {
        return Matrix.of(
                states(),
                states(),
                (from, to) -> next(from, to % regimes()) == to
                        ? chain.transition().get(from % regimes(), to % regimes())
                        : 0);
    }

    double[] initial() {
        double[] first = absorbing ? Matrix.identity(regimes()).row(0) : chain.ergodic();
        return IntStream.range(0, states())
                .mapToDouble(state -> IntStream.range(0, memory)
                        .mapToDouble(lag -> chain.transition().get(regimeOf(state, lag + 1), regimeOf(state, lag)))
                        .reduce(first[regimeOf(state, memory)], (a, b) -> a * b))
                .toArray();
    }

    /** For each state, [variable][date]. */
    double[][][] residuals(Matrix regressors, Matrix targets) {
        List<Matrix> byRegime = coefficients.stream()
                .map(own -> Algebra.minus(targets, Algebra.times(regressors, own.transpose()))
                        .transpose())
                .toList();
        return IntStream.range(0, states())
                .mapToObj(state -> {
                    double[][] rows = Dense.rows(byRegime.get(regimeOf(state, 0)));
                    double[] offset = offset(state);
                    for (int i = 0; memory > 0 && i < rows.length; i++) {
                        int variable = i;
                        Arrays.setAll(rows[i], t -> rows[variable][t] - offset[variable]);
                    }
                    return rows;
                })
                .toArray(double[][][]::new);
    }

    HamiltonFilter filter(double[][][] residuals) {
        List<Cholesky> factors = covariances.stream().map(Cholesky::ofResiduals).toList();
        double[][] densities = new double[states()][residuals[0][0].length];
        double[] white = new double[densities[0].length];
        for (int state = 0; state < densities.length; state++) {
            Cholesky factor = factors.get(regimeOf(state, 0));
            Arrays.fill(densities[state], -(size() * Math.log(2 * Math.PI) + factor.logDeterminant()) / 2);
            for (double[] weights : Dense.rows(factor.whiten(Matrix.identity(size())))) {
                Lanes.combine(0, weights, residuals[state], white);
                for (int t = 0; t < white.length; t++) {
                    densities[state][t] -= white[t] * white[t] / 2;
                }
            }
        }
        return HamiltonFilter.of(densities, stateTransition(), initial());
    }

    /** Over the states. */
    public HamiltonFilter filter(Sample sample) {
        return filter(residuals(LagRegression.rawRegressors(sample, lags()), LagRegression.rawTargets(sample)));
    }

    /** A filter over the states as one over the regimes. Its moves include those within the first state's history. */
    HamiltonFilter byRegime(HamiltonFilter filter) {
        int dates = filter.smoothed()[0].length;
        HamiltonFilter sums = new HamiltonFilter(
                filter.logLikelihood(),
                new double[regimes()][dates],
                new double[regimes()][dates],
                new double[regimes()][regimes()]);
        for (int state = 0; state < states(); state++) {
            int regime = regimeOf(state, 0);
            Lanes.add(1, filter.filtered()[state], sums.filtered()[regime]);
            Lanes.add(1, filter.smoothed()[state], sums.smoothed()[regime]);
            for (int to = 0; to < regimes(); to++) {
                sums.moves()[regime][to] += filter.moves()[state][next(state, to)];
            }
            for (int lag = 0; lag < memory; lag++) {
                sums.moves()[regimeOf(state, lag + 1)][regimeOf(state, lag)] += filter.smoothed()[state][0];
            }
        }
        return sums;
    }

    /** @param order the old number of each new regime */
    public SwitchingParameters reordered(int[] order) {
        return new SwitchingParameters(
                Arrays.stream(order).mapToObj(coefficients::get).toList(),
                Arrays.stream(order).mapToObj(covariances::get).toList(),
                chain.reordered(order),
                terms,
                memory,
                absorbing);
    }

    /** Each regime as a linear model that lasts for ever. */
    public List<LinearModel> linear(Sample sample) {
        return IntStream.range(0, regimes())
                .mapToObj(m -> {
                    double[] offset = offset(IntStream.rangeClosed(0, memory)
                            .map(lag -> m * power(lag))
                            .sum());
                    Matrix own = coefficients.get(m);
                    return Regime.linear(
                            sample,
                            Matrix.of(own.rows(), own.columns(), (i, j) -> own.get(i, j) + (j == 0 ? offset[i] : 0)),
                            covariances.get(m));
                })
                .toList();
    }
}
