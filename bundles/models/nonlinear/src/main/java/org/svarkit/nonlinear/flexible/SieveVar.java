package org.svarkit.nonlinear.flexible;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.simulation.LocalShocks;

/** Polynomial and additive approximations to the conditional mean (Kilian and Lütkepohl 2017, sections 18.1 and 18.7.1). */
@Component(
        service = NonlinearEstimator.class,
        property = {Method.NAME + "=sieve-var", Method.NEEDS + "=recursive"})
public final class SieveVar implements NonlinearEstimator<SieveVar.Options> {

    /** The functions of the lags that are added to the VAR. */
    public enum Basis {
        /** All powers and products up to a degree. */
        POLYNOMIAL,
        /** A piecewise linear curve in each lag, with a penalty on its second differences. */
        ADDITIVE
    }

    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(value = "A polynomial in all lags, or a smooth curve in each.", byDefault = "polynomial")
            Basis basis,

            @Option(
                    value = "The polynomial's degree; 1 is the linear VAR.",
                    byDefault = "2",
                    min = 1,
                    max = 6,
                    onlyWith = "basis=polynomial")
            int degree,

            @Option(
                    value = "The equally spaced knots of each curve.",
                    byDefault = "10",
                    min = 1,
                    max = 100,
                    onlyWith = "basis!=polynomial")
            int knots,

            @Option(
                    value =
                            "The residual variance over the prior variance of a curve's change of slope at a knot. Default: by generalised cross-validation in each equation. In a posterior each curve has its own, with about this prior mean, or else 100.",
                    min = 1e-8,
                    onlyWith = "basis!=polynomial")
            Optional<Double> smoothness,

            @Option(
                    value =
                            "For some variables, the least and the greatest value between which the mean may bend; a quarter of that width is then their unit. Default: the range of the data, and the standard deviation.",
                    byDefault = "{}")
            Map<String, List<Double>> limits,

            @Option(
                    value = "Whether the inference 'posterior' may draw the additive model, by Gibbs sampling.",
                    byDefault = "false")
            boolean bayesian,

            @Option(
                    value =
                            "With 'bayesian', a conjugate prior for the terms, the mean slopes and Σ. Default: Jeffreys' prior.",
                    onlyWith = "bayesian")
            Optional<Configured<Prior<?>>> prior,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {

        Options {
            dynamics.requireLags();
            limits.forEach((name, ends) -> {
                Names.indexOf("limits", "variable", name, dynamics.variables());
                if (ends.size() != 2 || ends.get(0) >= ends.get(1)) {
                    throw new InputException(
                            "limits", "give '" + name + "' a least and a greater value, such as [-2, 2].");
                }
            });
            if (bayesian && basis != Basis.ADDITIVE) {
                throw new InputException(
                        "bayesian", "only curves have a smoothness prior. Set basis to additive, or use a bootstrap.");
            }
            if (prior.isPresent() && !bayesian) {
                throw new InputException("prior", "only a posterior uses a prior. Set 'bayesian' to true.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR whose mean is a polynomial in the lags, or a sum of smooth curves in each of them.",
                "Jeliazkov (2013); Kilian and Lütkepohl (2017), sections 18.1 and 18.7.1",
                "{\"method\": \"sieve-var\", \"variables\": [\"growth\", \"inflation\"], \"lags\": 1, \"basis\": \"additive\"}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.dynamics().sample(data, 0);
        int lagged = sample.variables().size() * options.dynamics().lags();
        double products = IntStream.rangeClosed(1, options.degree())
                .mapToDouble(power -> (lagged + power) / (double) power)
                .reduce(1, (a, b) -> a * b);
        if (options.basis() == Basis.POLYNOMIAL
                && products + sample.terms().size() + sample.variables().size() > sample.fittedRows()) {
            throw new InputException(
                    "degree",
                    "this polynomial has " + Math.round(products) + " terms for " + sample.fittedRows()
                            + " observations. Use a lower degree, fewer lags or the additive basis.");
        }
        return Optional.of(sample);
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        if (context.analysis().get("inference").isEmpty()) {
            context.ignores("bayesian", "the analysis has no inference 'posterior' to draw the model");
        }
        Sample sample = sample(data, options).orElseThrow();
        LocalShocks<?> scheme = LocalShocks.of(options.identification(), sample, context);
        SieveModel model =
                SieveModel.of(options, sample, options.bayesian() ? scheme.weighing() : scheme, List.of(), context);
        return options.bayesian() ? model.withPosterior(context) : model;
    }
}
