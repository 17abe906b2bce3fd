package org.svarkit.instruments;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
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
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.statistics.TestStatistic;

/** The policy shock whose rate response matches that of futures, where those equations have one solution. */
@Component(service = Identification.class, property = Method.NAME + "=futures-match")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class FuturesMatch implements Identification<FuturesMatch.Options> {

    /** Montiel Olea and Pflueger's (2013) bound for one instrument; the statistic has the same limit as its F. */
    private static final double STRONG = 23.1;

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
    public String assumptions(Options options) {
        return description().summary()
                + (options.path().responses().first().isPresent()
                        ? " The futures' responses are taken as known, so bands leave out their error."
                        : "");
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
                                        : options.path().report(model).withAll(rank(model, options.path(), context))));
    }

    /** The impact divides by R's determinant, as an IV estimate does by its first stage, and fails in the same way where that is weak. */
    private static Findings rank(LinearModel model, FuturesPath path, RunContext context) {
        boolean isEstimated = Stream.of(Perturbation.class, CoefficientCovariance.class, Posterior.class, Refit.class)
                .anyMatch(facet -> model.facet(facet).isPresent());
        if (model.size() == 1 || !isEstimated) {
            return Findings.EMPTY;
        }
        Map<String, TestStatistic> tests = model.facet(Perturbation.class).isPresent()
                        || model.facet(CoefficientCovariance.class).isPresent()
                ? new FuturesWald(path, model, UnaryOperator.identity()).byRank(context)
                : Map.of();
        TestStatistic deficient = tests.get("rank " + (model.size() - 1));
        if (deficient == null) {
            context.warn(
                    "futures-rank",
                    "Matching futures identifies a shock only if its equations have full rank, which is rare, and which cannot be tested in this model. Check with the model var, or use the identification futures-set.");
            return Findings.EMPTY;
        }
        if (deficient.statistic() < STRONG) {
            context.warn(
                    "futures-rank",
                    String.format(
                            Locale.ROOT,
                            "The rate's responses hardly tell the other variables' impacts apart: the test against a deficient rank gives %.1f, and should exceed %.0f. The estimate and its bands are unreliable. Use the identification futures-set.",
                            deficient.statistic(),
                            STRONG));
        }
        return Findings.of(
                "rank_tests",
                TestStatistic.table(
                        "Tests of the rank of the futures' equations; a point needs rank " + model.size(), tests));
    }
}
