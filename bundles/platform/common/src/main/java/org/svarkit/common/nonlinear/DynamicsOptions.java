package org.svarkit.common.nonlinear;

import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

/** The options that the nonlinear models share with {@code var}. */
public record DynamicsOptions(
        @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
        List<String> variables,

        @Option(value = "The number of lags.", min = 0, max = 1000)
        int lags,

        @Option(value = "The deterministic terms.", byDefault = "[\"constant\"]")
        List<Deterministic> deterministic,

        @Option(
                value =
                        "Series that enter every equation but are not modelled. In simulations they keep their last value where the data end.",
                byDefault = "[]",
                refers = Option.Refers.SERIES)
        List<String> exogenous) {

    /** @param depth the initial rows that the model needs for other things than its lags */
    public Sample sample(Dataset data, int depth) {
        Design design = new Design(variables, deterministic, exogenous, 0);
        design.regressionSample(data, lags);
        return design.sample(data, Math.max(1, Math.max(lags, depth)));
    }

    /** The linear VAR, which the nonlinear model is measured against. */
    public LinearModel linear(Sample sample, RunContext context) {
        LagRegression regression = LagRegression.of(sample, lags);
        if (!context.isDraw()) {
            Dependence.check(regression, context);
        }
        return regression.model(sample.fittedRows());
    }

    public void requireLags() {
        if (lags == 0) {
            throw new InputException("lags", "this model needs at least one lag.");
        }
    }
}
