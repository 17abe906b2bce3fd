package org.svarkit.regimes.bayesian;

import java.util.List;
import java.util.random.RandomGenerator;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.sampling.NormalWishart;

/** The prior of all regimes' coefficients and covariances, and what it becomes once each date has its regime. */
interface RegimePrior {

    /**
     * One step of the sampler.
     *
     * @param rows [X Y] of each regime's dates
     * @param covariances those of the last step
     */
    List<LinearModel> draw(List<double[][]> rows, List<Matrix> covariances, RandomGenerator random);

    /**
     * For Chib's identity: log p(y, Σ | s) − log q(Σ | s), for some density q that treats the regimes alike. If q is the posterior,
     * that is log p(y | s).
     *
     * @param usual a covariance near those of all regimes, the same in every call
     */
    double logEvidence(List<double[][]> rows, List<Matrix> covariances, Matrix usual);

    /** Everything switches, so each regime is a conjugate VAR of its own. */
    record Conjugate(NormalWishart prior, Sample sample) implements RegimePrior {

        @Override
        public List<LinearModel> draw(List<double[][]> rows, List<Matrix> covariances, RandomGenerator random) {
            return rows.stream()
                    .map(own -> prior.updated(own, own.length).draw(sample, random))
                    .toList();
        }

        @Override
        public double logEvidence(List<double[][]> rows, List<Matrix> covariances, Matrix usual) {
            return rows.stream()
                    .mapToDouble(own -> prior.updated(own, own.length).logMarginalLikelihood(prior))
                    .sum();
        }
    }
}
