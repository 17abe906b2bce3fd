package org.svarkit.bayes.structural;

import java.util.List;
import java.util.random.RandomGenerator;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;

/**
 * Turns structural equations B0 into a model. Given B0 the other coefficients are normal, as they are given
 * Σ = (B0'B0)⁻¹ under the conjugate prior.
 */
record StructuralDraws(Sample sample, List<String> shocks, NormalWishart posterior) {
    static void requireOneForEachVariable(List<String> shocks, Sample sample) {
        Names.requireDistinct("shocks", shocks);
        if (shocks.size() != sample.variables().size()) {
            throw new InputException(
                    "shocks",
                    "name one shock for each of the " + sample.variables().size() + " equations.");
        }
    }

    /** @param more further details of the identification */
    LinearModel draw(Matrix equations, Findings more, RandomGenerator random) {
        Matrix impact = impact(equations);
        return model(equations, impact, posterior.coefficients(Dense.rows(impact.transpose()), random), more);
    }

    LinearModel mean(Matrix equations, Findings more) {
        return model(equations, impact(equations), Dense.rows(posterior.mean()), more);
    }

    /** [shock, variable], with bands. */
    LabelledArray labelled(Matrix equations, String title) {
        return LabelledArray.of(equations, new Axis("shock", shocks), new Axis("variable", sample.variables()))
                .shownAs(Chart.TABLE, title)
                .uncertain();
    }

    private LinearModel model(Matrix equations, Matrix impact, double[][] coefficients, Findings more) {
        return Coefficients.model(
                        sample,
                        coefficients,
                        new LinearModel.Covariance(
                                Algebra.times(impact, impact.transpose()), sample.fittedRows(), posterior.regressors()))
                .with(
                        OwnShocks.class,
                        new OwnShocks(
                                shocks,
                                impact,
                                Findings.of("structural", labelled(equations, "Structural equations"))
                                        .withAll(more)));
    }

    static Matrix impact(Matrix equations) {
        return Algebra.inverse(equations)
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The structural equations are linearly dependent. Check that each variable enters one, and that no two have to be alike."));
    }
}
