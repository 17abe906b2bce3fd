package org.svarkit.bayes.conjugate;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Prior;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.common.paths.ExogenousBlocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Variates;

/**
 * A conjugate distribution under exogenous blocks (Zha 1999). The likelihood is the product of each block's regression on
 * the lags of itself and the earlier blocks, and on their current values. Each regression has the distribution that the
 * conjugate one gives it in the VAR of just those blocks, so the first block's is that of its VAR alone.
 */
final class BlockWishart {

    private final Sample sample;
    private final NormalWishart whole;
    private final int[] bounds;

    /** Of the VAR in each block and those before it. */
    private final List<NormalWishart> nested = new ArrayList<>();

    private final List<int[]> regressors = new ArrayList<>();

    /** @param freedomPerVariable the degrees of freedom that each variable adds to the prior */
    BlockWishart(NormalWishart whole, Sample sample, int freedomPerVariable) {
        this.sample = sample;
        this.whole = whole;
        bounds = ExogenousBlocks.bounds(sample);
        for (int block = 1; block < bounds.length - 1; block++) {
            int end = bounds[block];
            int[] kept = IntStream.range(0, whole.regressors())
                    .filter(j -> !ExogenousBlocks.rulesOut(sample, end - 1, j))
                    .toArray();
            int[] columns = IntStream.concat(
                            Arrays.stream(kept), IntStream.range(whole.regressors(), whole.regressors() + end))
                    .toArray();
            regressors.add(kept);
            nested.add(NormalWishart.of(
                    new Prior.Conjugate(
                            Stacks.columns(whole.asPrior().rows(), columns),
                            whole.degreesOfFreedom() - freedomPerVariable * (whole.size() - end)),
                    end));
        }
        regressors.add(IntStream.range(0, whole.regressors()).toArray());
        nested.add(whole);
    }

    double logMarginalLikelihood(BlockWishart prior) {
        double sum = 0;
        for (int block = 0; block < nested.size(); block++) {
            sum += nested.get(block).logMarginalLikelihood(prior.nested.get(block))
                    - (block == 0 ? 0 : earlier(block).logMarginalLikelihood(prior.earlier(block)));
        }
        return sum;
    }

    /** The marginal distribution of the earlier blocks' equations, in the VAR that ends with this block. */
    private NormalWishart earlier(int block) {
        NormalWishart own = nested.get(block);
        int width = own.regressors() + bounds[block];
        return NormalWishart.ofFactor(
                Dense.rows(own.asPrior().rows().block(0, 0, width, width)),
                own.regressors(),
                own.degreesOfFreedom() - own.size() + bounds[block]);
    }

    LinearModel draw(RandomGenerator random) {
        if (nested.size() == 1) {
            return whole.draw(sample, random);
        }
        Joined joined = new Joined();
        for (int block = 0; block < nested.size(); block++) {
            NormalWishart own = nested.get(block);
            double[][] root = Variates.inverseWishartFactor(
                    Dense.rows(Cholesky.ofResiduals(own.scale()).lower().transpose()), own.degreesOfFreedom(), random);
            joined.add(
                    block, Matrix.ofRows(own.coefficients(root, random)), Dense.square(root), (inverse, before) -> 1);
        }
        return joined.model();
    }

    /** At the posterior means. */
    LinearModel model() {
        LinearModel unrestricted = whole.model(sample);
        if (nested.size() == 1) {
            return unrestricted;
        }
        Joined joined = new Joined();
        for (int block = 0; block < nested.size(); block++) {
            NormalWishart own = nested.get(block);
            double divisor = own.degreesOfFreedom() - (own.size() - bounds[block]) - 1;
            // EΩ = S_22.1/divisor, and the error in Γ adds EΩ·tr(S_11⁻¹·EΣ_11).
            joined.add(
                    block,
                    own.mean(),
                    own.scale(),
                    (inverse, before) -> (1 + Subspaces.dot(inverse.toArray(), before.toArray())) / divisor);
        }
        Posterior direct = (state, random) -> draw(random);
        return joined.model().with(Posterior.class, direct);
    }

    /** The equations of the blocks so far. */
    private final class Joined {
        private final double[][] coefficients = new double[whole.size()][whole.regressors()];
        private Matrix covariance = Matrix.zeros(0, 0);

        /**
         * Adds a block by its regression on the earlier ones, Γ = Σ_21·Σ_11⁻¹ with the error covariance Ω = Σ_22 − Γ·Σ_12.
         *
         * @param factor on Ω, from Σ_11⁻¹ and the covariance of the blocks so far
         */
        void add(int block, Matrix own, Matrix sigma, ToDoubleBiFunction<Matrix, Matrix> factor) {
            int before = bounds[block];
            int size = sigma.rows() - before;
            Matrix cross = sigma.block(before, 0, size, before);
            Matrix inverse = before == 0
                    ? covariance
                    : Cholesky.ofResiduals(sigma.block(0, 0, before, before)).inverse();
            Matrix gamma = before == 0 ? cross : Algebra.times(cross, inverse);
            int[] columns = regressors.get(block);
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < columns.length; j++) {
                    double value = own.get(before + i, j);
                    for (int k = 0; k < before; k++) {
                        value += gamma.get(i, k) * (coefficients[k][columns[j]] - own.get(k, j));
                    }
                    coefficients[before + i][columns[j]] = value;
                }
            }
            double scale = factor.applyAsDouble(inverse, covariance);
            if (before == 0) {
                covariance = Algebra.scaled(scale, sigma);
                return;
            }
            Matrix omega = Algebra.scaled(
                    scale,
                    Algebra.minus(sigma.block(before, before, size, size), Algebra.times(gamma, cross.transpose())));
            Matrix passed = Algebra.times(gamma, covariance);
            covariance = Stacks.above(
                    Stacks.beside(covariance, passed.transpose()),
                    Stacks.beside(passed, Algebra.plus(omega, Algebra.times(passed, gamma.transpose()))));
        }

        LinearModel model() {
            return Coefficients.model(
                    sample,
                    coefficients,
                    new LinearModel.Covariance(
                            Algebra.scaled(0.5, Algebra.plus(covariance, covariance.transpose())),
                            whole.degreesOfFreedom() - whole.size() - 1,
                            whole.regressors()));
        }
    }
}
