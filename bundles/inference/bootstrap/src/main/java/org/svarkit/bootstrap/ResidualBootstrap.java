package org.svarkit.bootstrap;

import java.util.Set;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.replicates.InitialValues;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.numerics.resampling.ErrorDraws;

/** The residual bootstrap (Kilian and Lütkepohl 2017, sections 12.2.1 and 12.2.2). */
@Component(
        service = Inference.class,
        property = {Method.NAME + "=residual-bootstrap", Method.COMMON + "=true", Method.KNOWN_AS + "=bootstrap"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ResidualBootstrap extends BootstrapMethod<ResidualBootstrap.Options> {

    public enum Errors {
        RESIDUALS,
        GAUSSIAN
    }

    record Options(
            @Option(value = "", inline = true) BootstrapOptions common,

            @Option(value = INITIAL, byDefault = "block", onlyWith = "design=recursive")
            InitialValues initial,

            @Option(value = RESCALE, byDefault = "true", onlyWith = "errors=residuals")
            boolean rescale,

            @Option(value = DESIGN, byDefault = "recursive") ResamplingScheme.Design design,

            @Option(
                    value =
                            "Draw the errors from the residuals, or from a normal distribution with the model's covariance.",
                    byDefault = "residuals")
            Errors errors) {
        Options {
            Bootstrap.requireRecursive(design == ResamplingScheme.Design.RECURSIVE, common);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands from artificial samples, built from residuals drawn with replacement.",
                "Runkle (1987); Kilian (1998); Kilian and Lütkepohl (2017), sections 12.2, 12.3 and 12.11",
                "{\"method\": \"residual-bootstrap\", \"draws\": 2000, \"levels\": [0.68, 0.9], \"bias\": \"bootstrap\"}");
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return options.errors() == Errors.GAUSSIAN ? Set.of(Feature.COVARIANCE) : super.preserves(options);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.ANY;
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        if (!NonlinearBootstrap.applies(analysis.subject())) {
            return super.infer(analysis, options, context);
        }
        if (options.design() != ResamplingScheme.Design.RECURSIVE || options.errors() != Errors.RESIDUALS) {
            throw new InputException(
                    "a nonlinear model is simulated from its own shocks and lags. Drop 'design' and 'errors'.");
        }
        Stream.of("initial", "rescale")
                .forEach(option ->
                        context.ignores(option, "a nonlinear model is simulated from its own shocks and first dates"));
        return NonlinearBootstrap.infer(analysis, options.common(), context);
    }

    @Override
    public Sampler sampler(Subject estimate, Stage stage, Options options, RunContext context) {
        return NonlinearBootstrap.applies(estimate)
                ? NonlinearBootstrap.sampler(estimate, context)
                : super.sampler(estimate, stage, options, context);
    }

    @Override
    Bootstrap bootstrap(Options options, Subject estimate, RunContext context) {
        return new Bootstrap(
                ResamplingScheme.of(
                        options.design(),
                        options.initial(),
                        model -> options.errors() == Errors.GAUSSIAN
                                ? ErrorDraws.gaussian(model)
                                : ErrorDraws.independent(model, options.rescale())),
                options.common());
    }
}
