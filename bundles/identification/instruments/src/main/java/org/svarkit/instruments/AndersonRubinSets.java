package org.svarkit.instruments;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.sets.LinearResponses;
import org.svarkit.common.sets.PartialBands;
import org.svarkit.numerics.statistics.RatioSets;

/** Confidence sets for the responses to an instrumented shock that hold however weak the instrument is. */
@Component(service = Inference.class, property = Method.NAME + "=anderson-rubin")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class AndersonRubinSets implements Inference<AndersonRubinSets.Options> {
    public record Options(
            @Option(value = "The coverage of each set.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Sets for the responses to a shock from one instrument, valid however weak it is. They may be unbounded. Without a scale, the shock's impact on the variable that it raises is held at its estimate.",
                "Anderson and Rubin (1949); Montiel Olea, Stock and Watson (2021); Kilian and Lütkepohl (2017), section 15.2.1",
                "{\"method\": \"anderson-rubin\", \"levels\": [0.68, 0.95]}");
    }

    @Override
    public Subject.Uncertainty uncertainty(Options options) {
        return Subject.Uncertainty.ASYMPTOTIC;
    }

    @Override
    public Set<Feature> preserves(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES);
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "its sets invert a test on one regression of the residuals. For an instrument whose effects depend on a state use state-projections.");
    }

    @Override
    public void require(Optional<Configured<Identification<?>>> identification, Options options) {
        if (!(identification.map(Configured::options).orElse(null) instanceof InstrumentIdentification.Options scheme)
                || scheme.series().size() > 1) {
            throw new InputException(
                    "method",
                    "these sets are for a shock from one instrument. Use the identification 'instrument' with one series, or a block-bootstrap.");
        }
    }

    @Override
    public Outcome infer(FittedAnalysis analysis, Options options, RunContext context) {
        List<LinearResponses> all = analysis.schemes().stream()
                .map(scheme -> new LinearResponses(analysis, scheme))
                .toList();
        PartialBands bands = new PartialBands(analysis, options.levels());
        for (LinearResponses responses : all) {
            List<RatioSets.Ratio> ratios = ratios(analysis.subject().linearEstimate(), responses, context);
            List<Band> sets = options.levels().stream()
                    .map(level -> RatioSets.band(level, ratios))
                    .toList();
            IntStream.range(0, responses.count())
                    .forEach(response -> bands.set(responses.cell(response), sets, response));
        }
        bands.keepFixed(all);
        Findings arrays = Findings.EMPTY;
        for (Map.Entry<String, LabelledArray> named : bands.arrays(
                        "Its sets are for responses only. With a strong instrument, block-bootstrap covers the rest.",
                        context)
                .arrays()
                .entrySet()) {
            // The impact of a shock of unit variance is not what these sets cover.
            if (named.getKey().startsWith("outputs/")) {
                LabelledArray.Display display = named.getValue().display();
                arrays = arrays.with(
                        named.getKey(),
                        named.getValue()
                                .shownAs(new LabelledArray.Display(
                                        display.chart(),
                                        display.title() + ", with Anderson-Rubin sets for a shock of the size shown",
                                        display.overlay())));
            } else {
                arrays = arrays.with(
                        named.getKey(),
                        LabelledArray.of(
                                        named.getValue().toArray(),
                                        named.getValue().axes().toArray(Axis[]::new))
                                .shownAs(named.getValue().display()));
            }
        }
        return new Outcome(
                Findings.EMPTY.with(
                        "verdict",
                        "The sets hold however weak the instrument is. They take the shock's size as given, by its scale or by its estimated impact on the variable that it raises."),
                arrays);
    }

    /** c·Γ over Γ_w, with Γ the residuals' covariance with the instrument; for a shock of unit variance, over Γ_v/b_v. */
    private static List<RatioSets.Ratio> ratios(LinearModel model, LinearResponses responses, RunContext context) {
        AppliedScheme scheme = responses.scheme();
        InstrumentIdentification.Options given = (InstrumentIdentification.Options) scheme.options();
        List<String> variables = scheme.estimate().model().variables();
        int raised = variables.indexOf(given.raises());
        double impact = scheme.estimate().impact().get(raised, 0);
        return RobustSets.ratios(
                ScoreSpan.of(model, given.series().get(0), given.hacLags()),
                model,
                moved -> {
                    Matrix gamma =
                            Overlap.of(scheme.view(moved), given.series()).covariance();
                    return Stream.of(responses.numerators(moved, gamma), gamma.toArray(), new double[] {
                                gamma.get(raised, 0) / impact
                            })
                            .flatMapToDouble(Arrays::stream)
                            .toArray();
                },
                responses.count(),
                response -> responses.count() + responses.scaledBy(response).orElse(variables.size()),
                context);
    }
}
