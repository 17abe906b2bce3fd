package org.svarkit.instruments;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/** The policy shock whose rate response matches that of futures, where those equations have one solution. */
@Component(service = Identification.class, property = Method.NAME + "=futures-match")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FuturesMatch implements Identification<FuturesMatch.Options> {

    public record Options(
            @Option(value = "", inline = true) FuturesPath path,

            @Option(value = "The name of the shock.", byDefault = "monetary")
            String shock) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Identifies the policy shock whose effect on the rate matches that in futures, over as many horizons as variables.",
                "Faust, Swanson and Wright (2004); Kilian and Lütkepohl (2017), section 15.1.1",
                "{\"method\": \"futures-match\", \"rate\": \"rate\", \"responses\": [0.25, 0.22, 0.18]}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(List.of(options.shock()));
    }

    @Override
    public Set<Feature> needs(Options options) {
        return options.path()
                .responses()
                .map(given -> Set.of(Feature.COVARIANCE), data -> Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES));
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        if (options.path().steps() != model.size()) {
            throw new InputException(
                    "responses",
                    "give " + model.size()
                            + ", as many as variables; the surprise counts as the first. With fewer, the identification futures-set gives bounds.");
        }
        Matrix impact = Algebra.solve(
                        options.path().equations(model),
                        Stacks.column(options.path().values(model, fit -> fit.drawn(model, context))))
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The rate's responses do not tell the other variables' impacts apart. The identification futures-set gives bounds instead."));
        context.warn(
                "futures-rank",
                "Matching futures identifies a point only if its equations have full rank, which is rare"
                        + (options.path().responses().first().isPresent()
                                ? ", and bands treat the futures' responses as known"
                                : "")
                        + ". Check with the identification futures-set.");
        return new StructuralModel(
                model,
                List.of(options.shock()),
                Directions.unitVariance(model, impact),
                Findings.of(
                                "matched_impact",
                                LabelledArray.of(impact.toArray(), new Axis("variable", model.variables()))
                                        .shownAs(Chart.TABLE, "Impact of a shock of the futures' size")
                                        .uncertain())
                        .withAll(
                                context.isDraw()
                                        ? Findings.EMPTY
                                        : options.path().report(model)));
    }
}
