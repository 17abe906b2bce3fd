package org.svarkit.dsge;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Names;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.linear.Stacks;

/** What a shock's responses would be if it were nonfundamental (Kilian and Lütkepohl 2017, equation 17.2.3). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=blaschke-responses", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class BlaschkeResponses implements Output<BlaschkeResponses.Options> {
    public record Options(
            @Option(value = "The shock.", refers = Option.Refers.SHOCK)
            String shock,

            @Option(
                    value =
                            "The root a inside the unit circle; 0 delays the responses by one period. The data say nothing about it.",
                    min = -0.999,
                    max = 0.999)
            double root,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "One shock's responses times the Blaschke factor (L − a)/(1 − aL): a nonfundamental shock that fits the data equally well.",
                "Lippi and Reichlin (1994); Kilian and Lütkepohl (2017), sections 17.2 and 17.3.2",
                "{\"method\": \"blaschke-responses\", \"shock\": \"supply\", \"root\": -0.5}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it flips a root of the moving average, which a nonlinear model does not have. Use martingale-test on its shocks, or noncausal-var.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StructuralModel structure = subject.structural();
        double[] given = Observed.responses(
                structure.model(),
                Stacks.columns(
                        structure.impact(), Names.indexOf("shock", "shock", options.shock(), structure.shocks())),
                options.horizon());
        double[] paths = new double[given.length];
        for (int impact = 0; impact < paths.length; impact += options.horizon() + 1) {
            for (int h = 0, at = impact; h <= options.horizon(); h++, at++) {
                paths[at] = -options.root() * given[at] + (h == 0 ? 0 : given[at - 1] + options.root() * paths[at - 1]);
            }
        }
        return Findings.of(
                "estimate",
                LabelledArray.of(
                                paths,
                                new Axis("variable", Observed.series(structure.model())),
                                Axis.range("horizon", 0, options.horizon()))
                        .shownAs(
                                Chart.LINES,
                                "Responses to a nonfundamental " + options.shock() + " shock with the root "
                                        + options.root())
                        .uncertain());
    }
}
