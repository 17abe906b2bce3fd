package org.svarkit.var;

import java.util.function.Function;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.resampling.Refitted;
import org.svarkit.numerics.uncertainty.SlopeBias;

/** Corrects least-squares slopes for their small-sample bias (Kilian and Lütkepohl 2017, section 2.3.3). */
public record BiasCorrection(
        @Option(value = "Pope's formula, for a VAR with at most a constant, or a bootstrap.", byDefault = "pope")
        Source by,

        @Option(
                value = "The artificial samples of the bootstrap.",
                byDefault = "1000",
                min = 10,
                max = 1_000_000,
                onlyWith = "by=bootstrap")
        int draws,

        @Option(
                value = "How often to estimate the bias, each time at the corrected model.",
                byDefault = "1",
                min = 1,
                max = 100)
        int rounds) {

    public enum Source {
        POPE,
        BOOTSTRAP
    }

    /** How to find the bias of this estimate and of its refits. A bootstrap's is reused, as in Kilian (1998). */
    Function<LinearModel, Matrix> bias(LinearModel estimate, RunContext context) {
        if (by == Source.BOOTSTRAP) {
            Matrix bias = iterate(estimate, model -> simulated(model, context));
            return model -> bias;
        }
        if (!estimate.sample().hasConstantMean()) {
            throw new InputException(
                    "bias_correction.by",
                    "Pope's formula allows no terms but a constant. Write \"by\": \"bootstrap\".");
        }
        return model -> iterate(model, SlopeBias::pope);
    }

    private Matrix iterate(LinearModel estimate, Function<LinearModel, Matrix> biasAt) {
        Matrix bias = Algebra.scaled(0, estimate.slopes());
        if (estimate.lags() > 0 && Stability.isStable(estimate)) {
            for (int round = 0; round < rounds; round++) {
                bias = biasAt.apply(
                        round == 0 ? estimate : SlopeBias.remove(estimate, bias).model());
            }
        }
        return bias;
    }

    private Matrix simulated(LinearModel truth, RunContext context) {
        double[] means = Algebra.columnMeans(Matrix.ofRows(
                Refitted.statistics(truth, draws, model -> model.slopes().toArray(), context)
                        .toArray(double[][]::new)));
        return Algebra.minus(Matrix.adopt(truth.size(), truth.slopes().columns(), means), truth.slopes());
    }
}
