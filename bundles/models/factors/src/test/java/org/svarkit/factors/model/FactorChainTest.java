package org.svarkit.factors.model;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.fixtures.FactorData;
import org.svarkit.fixtures.Geweke;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.sampling.Pilot;

/** Geweke's test of the one-step sampler: two factors and an observed series, with gaps. */
class FactorChainTest {
    private static final int DATES = 7;
    private static final int SIZE = 3;
    private static final double[] SCALES = {1, 0.5, 2};
    private static final FactorPrior PRIOR = new FactorPrior(Optional.empty(), 0.7, 20, 10, 0.3, new Pilot(1));

    private final Dataset dates = FactorData.of(2, false, 1).sample(1, 40);
    private Sample sample = new Sample(
            List.of("f1", "f2", "y"),
            dates.dates().slice(0, DATES),
            Matrix.of(DATES, SIZE, (t, j) -> Math.cos(t * (j + 1))),
            2,
            List.of(Term.CONSTANT));
    private double[][] panel = Dense.rows(Matrix.of(DATES, 4, (t, i) -> Math.sin(t + 3 * i)));

    /** @param free the loadings of the last series: 2 if it is slow */
    @ParameterizedTest
    @ValueSource(ints = {2, 3})
    void keepsThePrior(int free) {
        FactorChain.Normalisation pattern =
                new FactorChain.Normalisation(List.of("a", "b", "c", "d"), new int[] {1, 0}, new int[] {0, 0, 3, free});
        Supplier<FactorChain> chain =
                () -> new FactorChain(sample, 2, PanelObservations.of(panel), pattern, PRIOR, SCALES);
        FactorChain reader = chain.get();
        Geweke test = new Geweke(Analysis.EMPTY.model(
                        Step.of("var").with("variables", List.of("x1")).with("lags", 1)))
                .sampling(unused -> {
                    FactorChain current = chain.get();
                    return new ChainDraws(
                            current, (state, random) -> current.read(state).var());
                })
                .simulating((drawn, state, random) -> simulate(chain.get().read(state), state, random))
                .expect("initial factor", 4, (drawn, state) -> state[1] * state[1])
                .expect(
                        "precision of an anchor",
                        0.5,
                        (drawn, state) -> 1 / reader.read(state).variances()[0])
                .expect(
                        "precision of a series",
                        0.5,
                        (drawn, state) -> 1 / reader.read(state).variances()[3]);
        for (int j = 0; j < SIZE; j++) {
            int variable = j;
            test.expectLinear(
                            "precision " + j,
                            (SIZE + 2) / SCALES[j],
                            var -> precision(var).get(variable, variable))
                    .expect(
                            "loading " + j,
                            0.7,
                            (drawn, state) -> Math.pow(reader.read(state).loadings()[2][variable], 2)
                                    / reader.read(state).variances()[2])
                    .expectLinear(
                            "second lag " + j,
                            0.09 / 2 / SCALES[j],
                            var -> Math.pow(var.lagMatrix(2).get(0, variable), 2)
                                    / var.covariance().get(0, 0));
        }
        test.expectLinear("factor with observed", 0, var -> precision(var).get(0, 2))
                .assertPasses(dates, 4000);
    }

    private static Matrix precision(LinearModel var) {
        return Cholesky.ofResiduals(var.covariance()).inverse();
    }

    /** Draws the factors and the data, and before them the intercepts, whose wide prior a sweep crosses too slowly. */
    private Dataset simulate(FactorState drawn, double[] state, Random random) {
        LinearModel var = drawn.var();
        Matrix root = Cholesky.ofResiduals(var.covariance()).lower();
        Matrix intercepts = Algebra.times(
                root, Matrix.of(SIZE, 1, (i, only) -> Math.sqrt(FactorChain.TERM_VARIANCE) * random.nextGaussian()));
        Matrix values = Geweke.simulate(var.withEstimates(var.slopes(), intercepts, var.covariance()), random);
        sample = sample.withValues(values);
        System.arraycopy(values.block(0, 0, DATES, 2).toArray(), 0, state, 0, 2 * DATES);
        panel = Dense.rows(Matrix.of(
                DATES,
                4,
                (t, i) -> (t + i) % 4 == 0
                        ? Double.NaN
                        : Vectors.dot(values.row(t), drawn.loadings()[i])
                                + Math.sqrt(drawn.variances()[i]) * random.nextGaussian()));
        return dates;
    }
}
