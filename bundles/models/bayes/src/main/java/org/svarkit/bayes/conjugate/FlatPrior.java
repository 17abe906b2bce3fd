package org.svarkit.bayes.conjugate;

import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Coefficients;

/** Improper priors that are flat in one of three ways of writing the model. */
@Component(service = Prior.class, property = Method.NAME + "=flat")
public final class FlatPrior implements Prior<FlatPrior.Options> {
    public enum Parameters {
        REDUCED_FORM,
        STRUCTURAL,
        RESPONSES
    }

    public record Options(
            @Option(
                    value =
                            "reduced-form: the diffuse limit of the conjugate prior, where Σ has T degrees of freedom. With sign restrictions,"
                                    + " structural is flat in B0 and the structural coefficients, and responses in the responses up to the lag order.",
                    byDefault = "reduced-form")
            Parameters over) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A flat prior: the coefficients are centred on least squares.",
                "Kilian and Lütkepohl (2017), sections 5.2.4, 12.10.1 and 13.7.4",
                "{\"method\": \"flat\"}");
    }

    @Override
    public Optional<Conjugate> conjugate(Sample sample, int lags, Options options, RunContext context) {
        return options.over() == Parameters.REDUCED_FORM
                ? Optional.of(new Conjugate(
                        Matrix.zeros(
                                0,
                                Coefficients.count(sample, lags)
                                        + sample.variables().size()),
                        0))
                : Optional.empty();
    }

    /** A prior det(Σ)^a leaves T − m − K − 1 − 2a degrees of freedom, for m regressors of which d are terms. */
    @Override
    public LinearModel update(Sample sample, int lags, Options options, RunContext context) {
        int size = sample.variables().size();
        int extra = switch (options.over()) {
            case REDUCED_FORM -> 0;
            case STRUCTURAL -> size; // 2a = −(2K + m + 1)
            case RESPONSES -> -size * (2 * lags + 1); // 2a = Kp − 1 − d
        };
        return Diffuse.update(sample, lags, extra, context);
    }
}
