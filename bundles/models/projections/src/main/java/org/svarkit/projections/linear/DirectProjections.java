package org.svarkit.projections.linear;

import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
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
import org.svarkit.numerics.statistics.RatioSets;
import org.svarkit.projections.core.Response;

/** Local projections on one series, which need no VAR: on an observed shock, recursive, lag-augmented, by IV, or smoothed. */
@Component(service = Output.class, property = Method.NAME + "=direct-projections")
public final class DirectProjections implements Output<DirectProjections.Options> {

    public record Options(
            @Option(
                    value = "The series that rises by 1: an observed shock, or a variable.",
                    refers = Option.Refers.SERIES)
            String impulse,

            @Option(value = "", inline = true) ProjectionOptions projection,

            @Option(value = "The coverage of each band.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        public Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Responses to one series from a regression for each horizon, with no VAR: recursive, lag-augmented, by an instrument, or smoothed.",
                "Jordà (2005); Stock and Watson (2018); Barnichon and Brownlees (2019); Plagborg-Møller and Wolf (2021); Montiel Olea and Plagborg-Møller (2021)",
                "{\"method\": \"direct-projections\", \"variables\": [\"growth\", \"rate\"], \"impulse\": \"rate\", \"before\": [\"growth\"], \"lags\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        new ImpulseProjections(outline.data(), options.impulse(), options.projection()).check();
        return options;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        ProjectionOptions projection = options.projection();
        ImpulseProjections projections = new ImpulseProjections(context.data(), options.impulse(), projection);
        ImpulseProjections.Fit fit = projections.fit(projections.origins());
        LabelledArray estimate = LabelledArray.of(
                        Response.values(fit.responses()),
                        new Axis("variable", projection.variables()),
                        Axis.range("horizon", 0, projection.horizon()))
                .shownAs(Chart.LINES, "Responses to a rise of 1 in " + options.impulse() + ", by local projections");
        Findings findings = Response.report(fit.responses(), estimate, "estimate_standard_error", options.levels())
                .withAll(projections.details(
                        fit, "The Anderson-Rubin sets still hold, but the standard errors do not.", context));
        if (projection.instrument().isEmpty()) {
            return findings;
        }
        List<RatioSets.Ratio> ratios = projections.ratios();
        return findings.with(
                "estimate",
                estimate.withBands(options.levels().stream()
                        .map(level -> RatioSets.band(level, ratios))
                        .toList()));
    }
}
