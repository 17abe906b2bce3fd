package org.svarkit.nonlinear.flexible;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.simulation.LocalShocks;

/** The kernel estimator of a VAR's conditional moments and densities (Kilian and Lütkepohl 2017, equations 18.7.1 to 18.7.5). */
@Component(
        service = NonlinearEstimator.class,
        property = {Method.NAME + "=kernel-var", Method.NEEDS + "=recursive"})
public final class KernelVar implements NonlinearEstimator<KernelVar.Options> {

    /** What is fitted near each point. */
    public enum Local {
        CONSTANT,
        LINEAR
    }

    record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(
                    value =
                            "The number of lags. Beyond about four lagged values in all, samples of ordinary length say little.",
                    min = 1,
                    max = 100)
            int lags,

            @Option(value = "What is fitted near each point.", byDefault = "linear")
            Local local,

            @Option(value = "The kernel of each lag; they are multiplied.", byDefault = "gaussian")
            Kernel kernel,

            @Option(
                    value =
                            "The bandwidth, in standard deviations of each series. Default: by leave-one-out cross-validation.",
                    min = 1e-3)
            Optional<Double> bandwidth,

            @Option(
                    value =
                            "Whether the residual covariance depends on the lags too. The shocks are then rotated from its Cholesky factor.",
                    byDefault = "false")
            boolean localCovariance,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {

        DynamicsOptions dynamics() {
            return new DynamicsOptions(variables, lags, List.of(Deterministic.CONSTANT), List.of());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR of no given form: the mean, covariance and density near each history come from the dates with similar lags.",
                "Härdle, Tsybakov and Yang (1998); Kilian and Lütkepohl (2017), section 18.7.1",
                "{\"method\": \"kernel-var\", \"variables\": [\"growth\", \"inflation\"], \"lags\": 1}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.dynamics().sample(data, 0));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        return KernelModel.of(
                options, sample, LocalShocks.of(options.identification(), sample, context), List.of(), context);
    }
}
