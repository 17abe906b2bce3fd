package org.svarkit.instruments;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Stacks;

/** The policy shocks whose impact lies in a box and whose rate response futures do not reject. */
@Component(service = Identification.class, property = Method.NAME + "=futures-set")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FuturesSetIdentification implements Identification<FuturesSetIdentification.Options> {

    private static final int BATCH = 200;
    private static final int FIRST_BATCH = 5000;

    public record Options(
            @Option(value = "", inline = true) FuturesBox futures,

            @Option(value = "The name of the shock.", byDefault = "monetary")
            String shock) {
        public Options {
            Names.requireDistinct("shock", List.of(shock));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The set of policy shocks whose impact lies in a box and whose effect on the rate agrees with futures. The inference futures-set gives its confidence bands.",
                "Faust, Swanson and Wright (2004); Cragg and Donald (1997); Kilian and Lütkepohl (2017), section 15.1.1",
                "{\"method\": \"futures-set\", \"rate\": \"rate\", \"responses\": [0.25, 0.22, 0.18], \"box\": {\"growth\": [-0.1, 0], \"inflation\": [-0.1, 0]}}");
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.variables().ifPresent(options.futures()::ranges);
        return options;
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(List.of(options.shock()));
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.IDENTIFIED_SET);
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of(Guarantee.FITS_COVARIANCE);
    }

    @Override
    public String assumptions(Options options) {
        return "The shock " + options.shock()
                + " has unit variance. At the size that futures give it, its impact lies in the box, and a Wald test does not reject that it moves "
                + options.futures().path().rate() + " as futures do.";
    }

    @Override
    public IdentifiedSet identify(LinearModel model, Options options, RunContext context) {
        FuturesWald test = context.once(
                FuturesWald.class, () -> new FuturesWald(options.futures().path(), model, UnaryOperator.identity()));
        Findings details = context.once(
                Findings.class,
                () -> test.rankTests(context).withAll(options.futures().path().report(model)));
        int candidates = context.isDraw() ? BATCH : FIRST_BATCH;
        List<IdentifiedSet.Member> members = test.members(options.futures(), model, candidates, context).stream()
                .map(impact -> new IdentifiedSet.Member(
                        new StructuralModel(
                                model,
                                List.of(options.shock()),
                                Directions.unitVariance(model, Stacks.column(impact)),
                                details),
                        0))
                .toList();
        return new IdentifiedSet(
                members,
                candidates,
                Map.of("the futures' responses", (long) candidates - members.size()),
                members.isEmpty() ? "Widen the box; otherwise the model contradicts the futures." : "");
    }
}
