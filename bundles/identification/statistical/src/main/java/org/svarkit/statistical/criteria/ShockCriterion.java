package org.svarkit.statistical.criteria;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.optimise.Optimum;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.statistical.labels.CommonVolatility;
import org.svarkit.statistical.labels.Separation;

/** Finds shocks by optimising something other than a likelihood. */
public interface ShockCriterion {

    /**
     * @param model with the covariance that the shocks are scaled by
     * @param perShock [quantity, shock]; shocks are reported by the first quantity, descending
     * @param value of the criterion
     */
    record Found(LinearModel model, Matrix impact, Matrix perShock, double value) {

        Found arranged(Arrangement arrangement) {
            return new Found(
                    model, arrangement.columnsOf(impact), Stacks.columns(perShock, arrangement.order()), value);
        }

        /** [shock][date]. */
        double[][] shocks() {
            return Dense.rows(Algebra.times(
                    Shocks.weights(model.covariance(), impact),
                    model.regression().residuals().transpose()));
        }

        /** For independent shocks, which are reported by descending kurtosis. */
        static Found independent(LinearModel model, Matrix impact, double value) {
            double[][] shocks = new Found(model, impact, impact, value).shocks();
            return new Found(
                    model,
                    impact,
                    Matrix.of(
                            1,
                            shocks.length,
                            (only, k) -> Separation.centralMoment(shocks[k], 4)
                                    / Math.pow(Separation.centralMoment(shocks[k], 2), 2)),
                    value);
        }

        /** The model with the covariance BB'. */
        static LinearModel fitting(LinearModel model, Matrix impact) {
            return model.withEstimates(
                            model.slopes(), model.termCoefficients(), Algebra.times(impact, impact.transpose()))
                    .withResiduals(model.rawResiduals());
        }
    }

    /** The best of several searches. */
    record Best(Found found, Starts starts) {}

    Best search(LinearModel model, RunContext context);

    /** One search, from the estimate's impact. */
    Found refine(LinearModel model, Matrix impact);

    /** The criterion around an unrestricted estimate, in any order of its shocks. */
    LocalCriterion around(LinearModel model, Matrix impact);

    /** The arrays that get bands. */
    default Findings estimates(Found found, List<String> shocks) {
        return Findings.EMPTY;
    }

    /** The verdict on identification, and the rest of the report. */
    Findings report(Found found, List<String> shocks, RunContext context);

    default Optional<Volatility> volatility(LinearModel model) {
        return Optional.empty();
    }

    static Findings independence(Found found, List<String> shocks, RunContext context) {
        return Separation.ofNormality(shocks, found.shocks())
                .report(context)
                .with(
                        "kurtosis",
                        LabelledArray.of(found.perShock().row(0), new Axis("shock", shocks))
                                .shownAs(Chart.TABLE, "Kurtosis of the shocks"))
                .withAll(CommonVolatility.check(found.shocks(), context));
    }

    static Optimum converged(Optimum end) {
        if (!end.converged()) {
            throw new NoSolutionException("The search for the shocks did not converge.");
        }
        return end;
    }
}
