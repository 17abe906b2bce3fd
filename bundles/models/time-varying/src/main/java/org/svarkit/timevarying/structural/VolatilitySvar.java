package org.svarkit.timevarying.structural;

import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.Horseshoe;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.Regressors;
import org.svarkit.numerics.sampling.NormalOptions;
import org.svarkit.numerics.sampling.Pilot;

/** B0·u_t = e_t, with independent shocks whose variances move or whose tails are fat. Nothing depends on the order of the variables. */
@Component(service = Estimator.class, property = Method.NAME + "=sv-svar")
public final class VolatilitySvar implements Estimator<VolatilitySvar.Options> {
    public enum Errors {
        VOLATILITY,
        STUDENT,
        BOTH
    }

    public record Options(
            @Option(value = "", inline = true) Regressors regressors,

            @Option(value = "The number of lags.", min = 1, max = 1000)
            int lags,

            @Option(
                    value = "What tells the shocks apart: stochastic volatility, Student's tails, or both.",
                    byDefault = "volatility")
            Errors errors,

            @Option("B0, [shock, variable], with null for a free element and 0 for a zero. Default: all are free.")
            Optional<Matrix> structural,

            @Option(
                    value = "The prior variance of an element of B0, with its variable in units of its scale.",
                    byDefault = "10",
                    min = 1e-12,
                    max = 1e12)
            double structuralVariance,

            @Option(
                    value = "The prior mean of the variance of ω, the size of a step in a log variance.",
                    byDefault = "0.1",
                    min = 1e-12,
                    max = 100,
                    onlyWith = "errors=volatility|both")
            double volatilityScale,

            @Option(value = "", inline = true) NormalOptions coefficients,

            @Option(value = Horseshoe.HELP, byDefault = "false")
            boolean horseshoe,

            @Option(value = "", inline = true) Pilot pilot) {
        boolean hasVolatility() {
            return errors != Errors.STUDENT;
        }

        boolean hasTails() {
            return errors != Errors.VOLATILITY;
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A Bayesian structural VAR whose shocks are identified by their stochastic volatility or fat tails, in any order of the variables. Take them with the identification model-shocks.",
                "Lütkepohl, Shang, Uzeda and Woźniak (2025); Chan, Koop and Yu (2024)",
                "{\"method\": \"sv-svar\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 4, \"own_lag_mean\": [0, 1, 1]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.regressors().design().sample(data, options.lags());
        int size = sample.variables().size();
        options.structural().ifPresent(given -> {
            Matrices.requireShape("structural", given, size, size);
            if (Arrays.stream(given.toArray()).anyMatch(cell -> cell != 0 && !Double.isNaN(cell))
                    || IntStream.range(0, size).anyMatch(i -> given.get(i, i) == 0)) {
                throw new InputException(
                        "structural",
                        "each element must be null or 0, and the diagonal null. Reorder the equations so that it is.");
            }
        });
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Dependence.checkSeries(sample, context);
        SvarLayout layout = SvarLayout.of(sample, options, context);
        double[] means = options.pilot().means(new SvarChain(layout, Optional.empty()), context);
        // Each shock is named after the variable that has most weight in its equation.
        layout.match(
                means, Matrix.of(layout.size(), layout.size(), (i, j) -> i == j ? Math.sqrt(layout.scales()[i]) : 0));
        SvarChain chain = new SvarChain(layout, Optional.of(layout.impact(means)));
        return layout.model(means, Optional.empty())
                .with(
                        Posterior.class,
                        new ChainDraws(chain, (state, random) -> layout.model(state, Optional.of(random.nextLong()))))
                .withDetails(Findings.EMPTY.with("estimate", "the means of a short chain"));
    }
}
