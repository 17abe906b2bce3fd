package org.svarkit.regimes.periodic;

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
import org.svarkit.api.result.Findings;
import org.svarkit.common.groups.PeriodicFit;
import org.svarkit.common.nonlinear.DynamicsOptions;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.simulation.LocalShocks;

/** A VAR whose parameters depend on the season (Kilian and Lütkepohl 2017, section 19.2.4). */
@Component(service = NonlinearEstimator.class, property = Method.NAME + "=periodic-var")
public final class PeriodicEstimator implements NonlinearEstimator<PeriodicEstimator.Options> {
    record Options(
            @Option(value = "", inline = true) DynamicsOptions dynamics,

            @Option(value = PeriodicFit.OPTION, byDefault = PeriodicFit.ALL_PARTS)
            List<PeriodicFit.Part> varying,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification) {
        Options {
            dynamics.requireLags();
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR whose intercepts, slopes or covariance depend on the season, by maximum likelihood. Its regimes are the seasons.",
                "Lütkepohl (2005), section 17.3; Kilian and Lütkepohl (2017), section 19.2.4",
                "{\"method\": \"periodic-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 1, \"varying\": [\"intercept\", \"slopes\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.dynamics().sample(data, 0));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        PeriodicFit fit = PeriodicFit.of(options.dynamics().linear(sample, context), options.varying());
        LocalShocks<?> scheme = LocalShocks.of(options.identification(), sample, context);
        List<Regime> seasons = fit.identify(scheme, 1, List.of(), context);
        return new PeriodicModel(
                fit,
                scheme,
                seasons,
                context.isDraw()
                        ? Findings.EMPTY
                        : InformationCriteria.of(
                                        fit.bySeason().logLikelihood(),
                                        fit.bySeason().parameters(),
                                        sample.fittedRows())
                                .withAll(fit.report(context))
                                .withAll(Regime.report(seasons, PeriodicModel.names(fit), scheme))
                                .with(
                                        "assumptions",
                                        scheme.assumptions(
                                                "They hold for the shocks of each season, whose responses pass through the seasons that follow.")));
    }
}
