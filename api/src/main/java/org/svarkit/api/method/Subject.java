package org.svarkit.api.method;

import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;

/**
 * What an output is computed from: the estimate, or one draw.
 *
 * @param model the model in use: that of the structure, if there is one and the model is linear
 * @param structure the identified shocks of a linear model, if the analysis has any
 * @param estimate what the estimator fitted to the actual data, also in a draw
 * @param uncertainty what the run's draws stand for
 */
public record Subject(
        Optional<Model> model, Optional<StructuralModel> structure, Optional<Model> estimate, Uncertainty uncertainty) {

    /** What the draws of a run stand for. */
    public enum Uncertainty {
        /** There is no inference. */
        NONE,
        /** Other samples that might have been observed. */
        SAMPLING,
        /** Other estimates from the same sample, for standard errors. An output adds no random errors of its own. */
        ASYMPTOTIC,
        /** Other parameters, given the sample that was observed. */
        POSTERIOR
    }

    /** For a fitted model or a draw. A scheme hands on the linear model that it used, which may differ from the one fitted. */
    public static Subject of(
            Optional<Model> fitted,
            Optional<StructuralModel> structure,
            Optional<Model> estimate,
            Uncertainty uncertainty) {
        return new Subject(
                fitted.map(model -> model instanceof LinearModel && structure.isPresent()
                        ? structure.get().model()
                        : model),
                structure,
                estimate,
                uncertainty);
    }

    /**
     * The model in use, for an output that needs a linear one.
     *
     * @throws InputException if the model is absent or not linear
     */
    public LinearModel linear() {
        return linear(model);
    }

    /** As {@link #linear}, for the model fitted to the actual data. */
    public LinearModel linearEstimate() {
        return linear(estimate);
    }

    /** The data to continue or explain: the actual ones, with what a posterior draw has filled in where they are missing. */
    public Sample actual() {
        return (uncertainty == Uncertainty.POSTERIOR ? linear() : linearEstimate()).sample();
    }

    /**
     * The model in use with its shocks.
     *
     * @throws InputException if no shocks are identified
     */
    public StructuralModel structural() {
        return structure.orElseThrow(() -> model.orElse(null) instanceof NonlinearModel
                ? onlyLinear()
                : new InputException("this output needs the identified shocks of a linear model."));
    }

    /**
     * The nonlinear model fitted to the actual data.
     *
     * @throws InputException unless the model fitted to the actual data is nonlinear
     */
    public NonlinearModel nonlinearEstimate() {
        if (estimate.orElse(null) instanceof NonlinearModel nonlinear) {
            return nonlinear;
        }
        throw new InputException("this is defined only for nonlinear models.");
    }

    private static InputException onlyLinear() {
        return new InputException("this is defined only for linear models.");
    }

    private static LinearModel linear(Optional<Model> candidate) {
        if (candidate.orElse(null) instanceof LinearModel linear) {
            return linear;
        }
        throw onlyLinear();
    }
}
