package org.svarkit.instruments;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.resampling.Refitted;

/**
 * Bounds on the responses to a policy shock when matching futures does not identify it (Kilian and Lütkepohl 2017,
 * section 15.1.1). The rate's impact is normalised, so the first equation is exact and is dropped.
 */
@Component(service = Output.class, property = Method.NAME + "=futures-set")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FuturesSet implements Output<FuturesSet.Options> {
    public record Options(
            @Option(value = "", inline = true) FuturesBox futures,

            @Option(value = "The impacts drawn from the box.", byDefault = "100000", min = 100, max = 100_000_000)
            int candidates,

            @Option(
                    value = "The coverage of the band for each impact in the set, 1 − γ2.",
                    byDefault = "0.95",
                    onlyWith = "draws",
                    min = 0.51,
                    max = 0.9999)
            double bandLevel,

            @Option(
                    value = "The bootstrap draws of the VAR behind those bands; 0 holds the VAR fixed.",
                    byDefault = "500",
                    min = 0,
                    max = 100_000)
            int draws,

            @Option(value = "The last horizon.", byDefault = "20", min = 0, max = 1000)
            int horizon) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests whether futures identify the policy shock, and bounds its responses whether they do or not.",
                "Faust, Swanson and Wright (2004); Cragg and Donald (1997); Kilian and Lütkepohl (2017), section 15.1.1",
                "{\"method\": \"futures-set\", \"rate\": \"rate\", \"responses\": [0.25, 0.22, 0.18], \"box\": {\"growth\": [-0.1, 0], \"inflation\": [-0.1, 0]}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it matches futures to one response path, and a nonlinear model has one for each history. Use responses, with a scheme such as signs.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        UnaryOperator<LinearModel> withinUnit = OwnErrors.withinUnitOf(
                Stream.concat(Stream.of(options.futures().path().rate()), options.futures().box().keySet().stream())
                        .toList(),
                model);
        FuturesWald test = new FuturesWald(options.futures().path(), model, withinUnit);
        if (withinUnit.apply(model).size() == model.size()) {
            OwnErrors.warnIfMixed(model, context);
        }
        List<double[]> members =
                test.members(options.futures(), withinUnit.apply(model), options.candidates(), context);
        Findings findings = test.rankTests(context)
                .withAll(options.futures().path().report(model))
                .with("share_of_box", (double) members.size() / options.candidates());
        if (members.isEmpty()) {
            context.warn(
                    "empty-set",
                    "No impact in the box matches the futures' responses. Widen the box or raise 'candidates'; otherwise the model contradicts the futures.");
            return findings;
        }
        return findings.with("estimate", envelope(model, withinUnit, members, options, context));
    }

    /** There is no point estimate, so the values are missing and only the band is given. */
    private static LabelledArray envelope(
            LinearModel model,
            UnaryOperator<LinearModel> withinUnit,
            List<double[]> members,
            Options options,
            RunContext context) {
        int size = model.size();
        int steps = options.horizon() + 1;
        Function<LinearModel, FuturesEnvelope.Responses> responses = fitted -> {
            LinearModel own = withinUnit.apply(fitted);
            Matrix identity = Matrix.identity(own.size());
            Cube paths = Cube.adopt(
                    size,
                    own.size(),
                    steps,
                    own.size() < size
                            ? Observed.responses(own, identity, options.horizon())
                            : Paths.responses(ExtraLags.usedSlopes(own), identity, options.horizon()));
            double[][] weights = IntStream.range(0, size)
                    .boxed()
                    .flatMap(i -> IntStream.range(0, steps)
                            .mapToObj(h -> IntStream.range(0, own.size())
                                    .mapToDouble(j -> paths.get(i, j, h))
                                    .toArray()))
                    .toArray(double[][]::new);
            return (cell, impact) -> Subspaces.dot(weights[cell], impact);
        };
        FuturesEnvelope.Responses atEstimate = responses.apply(model);
        FuturesEnvelope envelope = new FuturesEnvelope(
                size * steps,
                members,
                atEstimate,
                options.draws() == 0
                        ? List.of(atEstimate)
                        : Refitted.statistics(model, options.draws(), responses, context));
        double level = options.draws() == 0
                ? options.futures().setLevel()
                : Math.round(1e6 * (options.futures().setLevel() + options.bandLevel() - 1)) / 1e6;
        return LabelledArray.of(
                        Matrix.of(size, steps, (i, h) -> Double.NaN),
                        new Axis("variable", model.variables()),
                        Axis.range("horizon", 0, options.horizon()))
                .withBands(List.of(envelope.band(level, options.bandLevel(), context)))
                .shownAs(
                        Chart.LINES,
                        "Bounds on the responses to a policy shock"
                                + (options.draws() == 0 ? ", with the VAR held fixed" : ""));
    }
}
