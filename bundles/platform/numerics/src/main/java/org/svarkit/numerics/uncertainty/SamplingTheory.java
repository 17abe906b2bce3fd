package org.svarkit.numerics.uncertainty;

import org.svarkit.api.InputException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.Debiasing;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Refit;

/** The facets by which a model tells how its estimate varies over samples, or else the reason that it has none. */
public final class SamplingTheory {
    private SamplingTheory() {}

    /**
     * The model's estimator, for other samples.
     *
     * @throws InputException if the model is Bayesian or given
     */
    public static Refit refit(LinearModel model) {
        return model.facet(Refit.class).orElseThrow(() -> notEstimated(model));
    }

    /** As the other, where one option asks for the bootstrap and the method can do without. */
    public static Refit refit(LinearModel model, String key, String remedy) {
        return model.facet(Refit.class)
                .orElseThrow(() -> new InputException(
                        key,
                        "this repeats a frequentist estimate on other samples, and this model is Bayesian or given. "
                                + remedy));
    }

    /**
     * The asymptotic covariance of the model's coefficients.
     *
     * @throws InputException if the estimate has no normal approximation
     */
    public static CoefficientCovariance covariance(LinearModel model) {
        return model.facet(CoefficientCovariance.class).orElseThrow(() -> noNormalLimit(model));
    }

    static InputException noNormalLimit(Model model) {
        if (model.facet(Refit.class).isEmpty()) {
            return notEstimated(model);
        }
        if (model.facet(Debiasing.class).isPresent()) {
            return new InputException(
                    "this needs a normal approximation to the estimate, which fails where coefficients are penalised."
                            + " For bands use 'delta', which removes the bias first; for tests, a smaller model such as 'var'.");
        }
        return new InputException(
                model.facet(Loadings.class).isPresent()
                        ? "asymptotic standard errors would take the factors and loadings for data, and miss the error of estimating them."
                                + " For bands use a bootstrap; for tests, 'var' on series from the transform 'factor'."
                        : "this needs a normal approximation to the estimate, which fails where coefficients are too many for the sample."
                                + " For bands use a bootstrap; for tests, a smaller model such as 'var'.");
    }

    private static InputException notEstimated(Model model) {
        return new InputException(
                model.facet(Posterior.class).isPresent()
                        ? "this rests on how an estimate varies over samples, but a Bayesian model's uncertainty is its posterior."
                                + " For bands use the inference method 'posterior'; for frequentist tests and sets, the model 'var'."
                        : "this rests on how an estimate varies over samples, but this model's coefficients are given and do not vary."
                                + " Use an estimated model such as 'var'.");
    }
}
