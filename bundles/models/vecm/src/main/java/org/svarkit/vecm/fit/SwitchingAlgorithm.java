package org.svarkit.vecm.fit;

import java.util.ArrayList;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Estimates;
import org.svarkit.numerics.regression.ReducedRank;

/** Restricted ML by turns: GLS for α given β, then for β given α, each with Γ (Boswijk and Doornik 2004). */
public final class SwitchingAlgorithm {
    private static final int MOST_TURNS = 20_000;
    /** The change in the fitted values, in standard deviations of the errors. */
    private static final double CONVERGED = 1e-10;

    private final ReducedRank whole;
    /** Without the other regressors, if their coefficients are free. */
    private final ReducedRank data;

    private final Spaces spaces;

    public SwitchingAlgorithm(ReducedRank data, Spaces spaces) {
        this.whole = data;
        this.data = spaces.gamma().isPresent() ? data : data.concentrated();
        this.spaces = spaces;
    }

    /** @param start need not meet the restrictions */
    public Estimates maximise(Matrix start) {
        Estimates current = data.given(start);
        for (int turn = 0; turn < MOST_TURNS; turn++) {
            Estimates next = alphaStep(betaStep(current));
            Matrix change = Cholesky.ofResiduals(next.covariance())
                    .whiten(Algebra.times(
                            Algebra.minus(next.product(), current.product()),
                            data.levels().transpose()));
            current = next;
            if (turn > 0 && Subspaces.length(change.toArray()) < CONVERGED * Math.sqrt(data.observations())) {
                return completed(current);
            }
        }
        throw new NoSolutionException(
                "The restricted estimates did not converge. The data may contradict the normalisation: choose another.");
    }

    /** The best of the maxima that these starts reach. */
    public Estimates best(List<Matrix> starts) {
        List<Estimates> found = new ArrayList<>();
        NoSolutionException failure = new NoSolutionException("There is no start.");
        for (Matrix start : starts) {
            try {
                found.add(maximise(start));
            } catch (NoSolutionException lost) {
                failure = lost;
            }
        }
        if (found.isEmpty()) {
            throw failure;
        }
        // The earliest wins a tie, so that rounding does not pick among equivalent rotations.
        return found.stream()
                .reduce((best, next) -> whole.logLikelihood(next) > whole.logLikelihood(best) + 1e-7 ? next : best)
                .orElseThrow();
    }

    /** Feasible GLS for α and Γ given β, weighted by the covariance from least squares. */
    public Estimates given(Matrix beta) {
        return completed(alphaStep(data.given(beta)));
    }

    /** One GLS step for β, from the unrestricted loadings of the given one. */
    public Matrix restricted(Matrix beta) {
        return betaStep(data.given(beta)).beta();
    }

    /** The covariance root of β, relation by relation. */
    public Matrix betaRoot(Estimates estimates) {
        return gls(estimates, new RestrictedGls.Block(estimates.alpha(), data.levels(), spaces.beta()))
                .covarianceRoot(0);
    }

    /** The covariance root of α and then Γ, given β. */
    public Matrix shortRunRoot(Estimates estimates) {
        RestrictedGls gls = new RestrictedGls(whole.changes(), estimates.covariance(), shortRunBlocks(estimates));
        return Stacks.above(gls.covarianceRoot(0), gls.covarianceRoot(1));
    }

    /** The covariance root of β, relation by relation, then of α and of Γ, from their joint information. */
    public Matrix jointRoot(Estimates estimates) {
        List<RestrictedGls.Block> blocks = new ArrayList<>(shortRunBlocks(estimates));
        blocks.add(0, new RestrictedGls.Block(estimates.alpha(), whole.levels(), spaces.beta()));
        RestrictedGls gls = new RestrictedGls(whole.changes(), estimates.covariance(), blocks);
        return Stacks.above(gls.covarianceRoot(0), Stacks.above(gls.covarianceRoot(1), gls.covarianceRoot(2)));
    }

    private List<RestrictedGls.Block> shortRunBlocks(Estimates estimates) {
        Matrix each = Matrix.identity(whole.size());
        return List.of(
                new RestrictedGls.Block(each, Algebra.times(whole.levels(), estimates.beta()), spaces.alpha()),
                new RestrictedGls.Block(
                        each,
                        whole.others(),
                        spaces.gamma()
                                .orElseGet(() -> Spaces.free(
                                        whole.size() * whole.others().columns()))));
    }

    private Estimates betaStep(Estimates from) {
        RestrictedGls gls = gls(from, new RestrictedGls.Block(from.alpha(), data.levels(), spaces.beta()));
        return data.with(from.alpha(), gls.coefficients(0).transpose(), gls.coefficients(1));
    }

    private Estimates alphaStep(Estimates from) {
        if (!spaces.restrictShortRun()) {
            return data.given(from.beta());
        }
        RestrictedGls gls = gls(
                from,
                new RestrictedGls.Block(
                        Matrix.identity(data.size()), Algebra.times(data.levels(), from.beta()), spaces.alpha()));
        return data.with(gls.coefficients(0), from.beta(), gls.coefficients(1));
    }

    private RestrictedGls gls(Estimates from, RestrictedGls.Block block) {
        return new RestrictedGls(
                data.changes(),
                from.covariance(),
                List.of(
                        block,
                        new RestrictedGls.Block(
                                Matrix.identity(data.size()),
                                data.others(),
                                spaces.gamma().orElseGet(() -> Spaces.free(0)))));
    }

    private Estimates completed(Estimates estimates) {
        return spaces.gamma().isPresent() ? estimates : whole.given(estimates.alpha(), estimates.beta());
    }
}
