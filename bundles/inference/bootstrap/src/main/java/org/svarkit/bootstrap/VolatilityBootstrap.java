package org.svarkit.bootstrap;

import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.bootstrap.options.BootstrapOptions;
import org.svarkit.bootstrap.options.Interval;
import org.svarkit.bootstrap.replicates.InitialValues;
import org.svarkit.bootstrap.replicates.ResamplingScheme;
import org.svarkit.numerics.resampling.ErrorDraws;

/** Draws errors with the variances that the identification has fitted (Kilian and Lütkepohl 2017, section 14.3). */
@Component(service = Inference.class, property = Method.NAME + "=volatility-bootstrap")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class VolatilityBootstrap extends BootstrapMethod<VolatilityBootstrap.Options> {

    record Options(
            @Option(value = "", inline = true) BootstrapOptions common,

            @Option(value = INITIAL, byDefault = "block", onlyWith = "design=recursive")
            InitialValues initial,

            @Option(value = RESCALE, byDefault = "true") boolean rescale,
            @Option(value = DESIGN, byDefault = "recursive") ResamplingScheme.Design design) {

        Options {
            Bootstrap.requireRecursive(design == ResamplingScheme.Design.RECURSIVE, common);
            if (common.interval().needsExtras() || common.interval() == Interval.BCA) {
                throw new InputException(
                        "interval",
                        "this interval needs draws or a jackknife that ignore the changes in volatility. Use percentile, hall or sup-t.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Bands for shocks identified by heteroskedasticity: residuals are drawn within their regimes, or standardised, drawn and given the fitted variances again.",
                "Kilian and Lütkepohl (2017), section 14.3",
                "{\"method\": \"volatility-bootstrap\", \"draws\": 2000}");
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.VOLATILITY, Feature.VOLATILITY_CLUSTERS);
    }

    @Override
    Bootstrap bootstrap(Options options, Subject estimate, RunContext context) {
        return new Bootstrap(
                ResamplingScheme.of(
                        options.design(),
                        options.initial(),
                        model -> ErrorDraws.withVolatility(model, options.rescale())),
                options.common());
    }
}
