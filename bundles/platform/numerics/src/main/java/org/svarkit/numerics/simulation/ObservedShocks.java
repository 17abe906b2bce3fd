package org.svarkit.numerics.simulation;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.numerics.regression.LagRegression;

/** The shocks of a nonlinear model in its sample. */
public final class ObservedShocks {
    private ObservedShocks() {}

    /** Whether the data and the parameters determine them. */
    public static boolean exist(NonlinearModel model) {
        return model.shockHistory().rows() == model.sample().fittedRows();
    }

    /**
     * [fitted date, shock], unidentified ones last.
     *
     * @throws InputException if they do not {@link #exist}
     */
    public static Matrix of(NonlinearModel model) {
        if (!exist(model)) {
            throw new InputException(
                    "this model's shocks are not observed, since they depend on hidden regimes, coefficients or volatilities, or on the future."
                            + " Use a model such as threshold-var or asymmetric-var.");
        }
        return model.shockHistory();
    }

    /** The shocks as a model with only a constant, whose residuals are white noise if the nonlinear one is right. */
    public static LinearModel asWhiteNoise(NonlinearModel model) {
        Matrix shocks = of(model);
        List<String> names = IntStream.range(0, shocks.columns())
                .mapToObj(k -> k < model.shocks().size() ? model.shocks().get(k) : "unidentified " + (k + 1))
                .toList();
        return aroundMean(new Sample(names, model.sample().fittedDates(), shocks, 0, List.of(Term.CONSTANT)));
    }

    private static LinearModel aroundMean(Sample sample) {
        return LagRegression.of(sample, 0).model(sample.fittedRows() - 1).with(Refit.class, ObservedShocks::aroundMean);
    }
}
