package org.svarkit.projections.linear;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.numerics.statistics.RatioSets;
import org.svarkit.projections.core.BesideVar;
import org.svarkit.projections.core.Response;
import org.svarkit.projections.core.ShockSize;

/** Local projections on one series, which need no VAR: on an observed shock, recursive, lag-augmented, by IV, or smoothed. */
@Component(service = Output.class, property = Method.NAME + "=direct-projections")
public final class DirectProjections implements Output<DirectProjections.Options> {
    private static final int FEWEST_IN_A_TAIL = 5;

    public record Options(
            @Option(
                    value = "The series that rises by 1: an observed shock, or a variable.",
                    refers = Option.Refers.SERIES)
            String impulse,

            @Option(value = "", inline = true) ProjectionOptions projection,

            @Option(
                    value =
                            "Another size than a rise of 1, as in responses: {\"rate\": {\"variable\": \"rate\", \"impact\": 0.25}}.",
                    byDefault = "{}")
            Map<String, ShockSize> scale,

            @Option(
                    value = "A shock of the analysis's VAR, whose responses are drawn beside these, at the same size.",
                    refers = Option.Refers.SHOCK)
            Optional<String> besideVar,

            @Option(
                    value =
                            "Whether each band covers a variable's whole path at once (sup-t), and not one horizon at a time.",
                    byDefault = "false")
            boolean joint,

            @Option(
                    value =
                            "Artificial samples for percentile-t bands, by a wild bootstrap of the VAR in the controls. They hold in short samples and near a unit root. 0 gives normal bands.",
                    byDefault = "0",
                    min = 0,
                    max = 1_000_000)
            int draws,

            @Option(value = "The coverage of each band.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
            if (joint && projection.instrument().isPresent()) {
                throw new InputException(
                        "joint",
                        "with an instrument the bands are Anderson-Rubin sets, which hold for one horizon at a time. Drop one of the two.");
            }
            if (draws > 0
                    && (projection.instrument().isPresent()
                            || projection.smooth().isPresent()
                            || projection.lags() == 0
                            || projection.controls().filter(List::isEmpty).isPresent())) {
                throw new InputException(
                        "draws",
                        "the bootstrap is of plain least squares, and simulates a VAR in the controls. Give those at least one lag, and drop 'instrument' and 'smooth'.");
            }
            ShockSize.ofOnly(scale, impulse, projection.variables());
        }

        ShockSize size() {
            return scale.getOrDefault(impulse, new ShockSize(impulse, 1));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses to one series from a regression for each horizon, with no VAR: recursive, lag-augmented, by an instrument, or smoothed.",
                "Jordà (2005); Stock and Watson (2018); Barnichon and Brownlees (2019); Plagborg-Møller and Wolf (2021); Montiel Olea and Plagborg-Møller (2019, 2021); Herbst and Johannsen (2024)",
                "{\"method\": \"direct-projections\", \"variables\": [\"growth\", \"rate\"], \"impulse\": \"rate\", \"before\": [\"growth\"], \"lags\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return options.besideVar().isPresent() ? Needs.SHOCKS : Needs.DATA;
    }

    @Override
    public boolean addsUp(Options options) {
        return true;
    }

    @Override
    public Domain domain(Options options) {
        return BesideVar.domain(options.besideVar());
    }

    @Override
    public List<String> keptDraws(Options options) {
        return options.besideVar().isPresent() ? List.of(BesideVar.VAR) : List.of();
    }

    @Override
    public Findings afterDraws(Findings findings, Options options, RunContext context) {
        return BesideVar.joined(findings, List.of("local projections"), context);
    }

    @Override
    public Options complete(Options options, Outline outline) {
        new ImpulseProjections(outline.data(), options.impulse(), options.projection()).check();
        options.besideVar()
                .ifPresent(
                        shock -> BesideVar.check(outline, options.projection().variables(), options.size()));
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        ProjectionOptions projection = options.projection();
        Findings ofVar = options.besideVar()
                .map(shock -> BesideVar.ofVar(
                        subject,
                        shock,
                        options.size(),
                        projection.variables(),
                        projection.cumulate(),
                        projection.horizon(),
                        options.levels(),
                        context))
                .orElse(Findings.EMPTY);
        return context.isDraw() ? ofVar : project(options, context).withAll(ofVar);
    }

    private static Findings project(Options options, RunContext context) {
        ProjectionOptions projection = options.projection();
        ShockSize size = options.size();
        ImpulseProjections projections = new ImpulseProjections(context.data(), options.impulse(), projection);
        ImpulseProjections.Fit fit = projections.fit(projections.origins());
        List<Response> responses = projections.scaled(fit.responses(), size);
        LabelledArray estimate = LabelledArray.of(
                        Response.values(responses),
                        new Axis("variable", projection.variables()),
                        Axis.range("horizon", 0, projection.horizon()))
                .shownAs(
                        Chart.LINES,
                        (options.scale().isEmpty()
                                        ? "Responses to a rise of 1 in " + options.impulse()
                                        : "Responses to " + options.impulse() + " that moves " + size.variable()
                                                + " by " + size.impact())
                                + ", by local projections");
        Findings findings = Response.report(
                        responses,
                        estimate,
                        "estimate_standard_error",
                        options.levels(),
                        projections.serialCorrelation())
                .withAll(projections.details(
                        fit, "The Anderson-Rubin sets still hold, but the standard errors do not.", context));
        if (options.joint() || options.draws() > 0) {
            return findings.with(
                    "estimate",
                    estimate.shownAs(
                                    Chart.LINES,
                                    estimate.display().title() + (options.joint() ? ", with joint bands" : ""))
                            .measuring(Measure.EFFECT)
                            .withBands(
                                    options.draws() > 0
                                            ? bootstrapped(responses, options, context)
                                            : JointPaths.bands(
                                                    responses,
                                                    projection.horizon() + 1,
                                                    projections.serialCorrelation(),
                                                    options.levels(),
                                                    context.random())));
        }
        if (projection.instrument().isEmpty()) {
            return findings;
        }
        List<RatioSets.Ratio> ratios = projections.ratios(size);
        return findings.with(
                "estimate",
                estimate.withBands(options.levels().stream()
                        .map(level -> RatioSets.band(level, ratios))
                        .toList()));
    }

    private static List<Band> bootstrapped(List<Response> responses, Options options, RunContext context) {
        double widest =
                options.levels().stream().mapToDouble(level -> level).max().orElse(0);
        long enough = Math.round(2 * FEWEST_IN_A_TAIL / (1 - widest));
        if (options.draws() < enough) {
            context.warn(
                    "few-draws",
                    options.draws() + " draws are too few for a band of level " + widest
                            + ". Raise 'draws' to at least " + enough + ".");
        }
        return new WildPercentileT(context.data(), options.impulse(), options.projection(), options.size())
                .bands(responses, options.draws(), options.joint(), options.levels(), context);
    }
}
