package org.svarkit.regimes.transition;

import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Priors;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.simulation.DrawContext;

/**
 * The posterior of a smooth transition. Given γ and c the model is a regression, whose coefficients and Σ integrate out:
 * under a conjugate prior to its marginal likelihood, and under the limit of Zellner's prior to det(S)^(−T/2), the
 * concentrated likelihood.
 *
 * @param fit holds the estimate's shocks
 * @param centre the unconstrained parameters at the maximum of the likelihood
 * @param conjugate the prior over the regressors of both regimes
 */
record SmoothPosterior(
        SmoothFit fit,
        RegimeRegression form,
        SmoothFit.Block block,
        double[] centre,
        Optional<NormalWishart> conjugate,
        RunContext context)
        implements Posterior, Posterior.Kernel {

    static SmoothPosterior of(
            SmoothFit fit, RegimeRegression form, SmoothFit.Block block, double[] centre, RunContext context) {
        return new SmoothPosterior(
                fit,
                form,
                block,
                centre,
                fit.options()
                        .prior()
                        .map(step -> inBothRegimes(
                                Priors.conjugate(
                                        step,
                                        form.sample(),
                                        fit.options().dynamics().lags(),
                                        context),
                                form)),
                context);
    }

    /** Given Σ the regimes are independent, and a VECM's prior is that of the VAR in levels given the relation. */
    private static NormalWishart inBothRegimes(NormalWishart prior, RegimeRegression form) {
        if (!prior.isProper()) {
            throw new InputException(
                    "prior",
                    "under a flat prior the posterior would pile up where the regimes cannot be told apart. Use minnesota or normal-wishart, or drop the option.");
        }
        int size = prior.size();
        int levels = prior.regressors();
        int count = form.regressors().columns();
        Matrix factor = prior.asPrior().rows();
        Matrix lags = factor.block(0, 0, levels, levels);
        Matrix one = NormalWishart.flat(count, size, 0)
                .updated(
                        Dense.rows(Stacks.beside(
                                Algebra.times(lags, form.map()),
                                Algebra.minus(
                                        factor.block(0, levels, levels, size), Algebra.times(lags, form.base())))),
                        0)
                .asPrior()
                .rows();
        Matrix own = one.block(0, 0, count, count);
        Matrix none = Matrix.zeros(count, count);
        Matrix means = one.block(0, count, count, size);
        return NormalWishart.ofFactor(
                Dense.rows(Stacks.above(
                        Stacks.above(Stacks.beside(own, none, means), Stacks.beside(none, own, means)),
                        Stacks.beside(Matrix.zeros(size, 2 * count), factor.block(levels, levels, size, size)))),
                2 * count,
                prior.degreesOfFreedom());
    }

    /** The coefficients and Σ given γ and c. */
    private NormalWishart given(double[] state) {
        return conjugate
                .orElse(NormalWishart.flat(
                        2 * block.regressors().columns(), block.targets().columns(), 0))
                .updated(
                        Dense.rows(Stacks.beside(
                                block.both(block.curve().shares(state, block.values())), block.targets())),
                        block.values().length);
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public String name(int cell) {
        return cell == 0 ? "slope" : "location";
    }

    /** A uniform prior within a range is a logistic one on its unconstrained parameter. */
    @Override
    public double logDensity(double[] state) {
        return conjugate
                        .map(prior -> given(state).logMarginalLikelihood(prior))
                        .orElseGet(() -> block.logLikelihood(state, new double[2]))
                - Math.log(2 + 2 * Math.cosh(state[0]))
                - Math.log(2 + 2 * Math.cosh(state[1]));
    }

    @Override
    public Model draw(double[] state, RandomGenerator random) {
        NormalWishart given = given(state);
        Matrix covariance = Variates.inverseWishart(given.scale(), given.degreesOfFreedom(), random);
        Matrix coefficients = Matrix.ofRows(given.coefficients(
                        Dense.rows(Cholesky.ofResiduals(covariance).lower().transpose()), random))
                .transpose();
        return fit.model(
                form,
                List.of(block),
                List.of(state),
                List.of(coefficients),
                covariance,
                DrawContext.of(context, random));
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext own) {
        Curve curve = block.curve();
        return Findings.of(
                "transition",
                Summaries.medians(
                                states,
                                (state, cell) -> cell == 0
                                        ? Math.exp(curve.logSlope().at(state[0]))
                                        : curve.location().at(state[1]),
                                levels,
                                new Axis("parameter", List.of(name(0), name(1))))
                        .shownAs(Chart.TABLE, "The transition"));
    }
}
