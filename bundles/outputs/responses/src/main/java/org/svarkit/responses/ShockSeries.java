package org.svarkit.responses;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.simulation.ObservedShocks;

/** The structural shocks in the sample (Kilian and Lütkepohl 2017, section 4.3). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=shock-series", Method.FORMER_PROVIDER + "=org.svarkit.outputs"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class ShockSeries implements Output<ShockSeries.Options> {
    public record Options(
            @Option(value = "The dates to report; all fitted dates if empty.", byDefault = "[]")
            List<Period> dates) {
        public Options {
            Names.requireDistinct("dates", dates.stream().map(Period::toString).toList());
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The value of each shock at each date, with bands under a posterior or an identified set. A bootstrap gives it none, since its samples have other histories.",
                "Kilian and Lütkepohl (2017), section 4.3",
                "{\"method\": \"shock-series\", \"dates\": [\"1980Q4\"]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.SHOCKS;
    }

    @Override
    public Options complete(Options options, Outline outline) {
        outline.sample()
                .ifPresent(sample ->
                        options.dates().forEach(date -> sample.fittedDates().require("dates", date)));
        return options;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.ANY.and(Domain.Direct.IDENTIFIED);
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Model model = subject.model().orElseThrow();
        List<String> names = model instanceof NonlinearModel nonlinear
                ? nonlinear.shocks()
                : subject.structural().shocks();
        Timeline fitted = model.sample().fittedDates();
        Matrix values = model instanceof NonlinearModel nonlinear
                ? ObservedShocks.of(nonlinear).block(0, 0, fitted.size(), names.size())
                : Shocks.of(subject.structural());
        int[] rows = options.dates().isEmpty()
                ? IntStream.range(0, fitted.size()).toArray()
                : options.dates().stream()
                        .mapToInt(date -> fitted.require("dates", date))
                        .toArray();
        Axis all = context.once(Axis.class, () -> Axis.dates(fitted));
        LabelledArray shocks = LabelledArray.of(
                        values.selectRows(rows).transpose(),
                        new Axis("shock", names),
                        options.dates().isEmpty()
                                ? all
                                : new Axis(
                                        "date",
                                        Arrays.stream(rows)
                                                .mapToObj(all.labels()::get)
                                                .toList()))
                .shownAs(options.dates().isEmpty() ? Chart.LINES : Chart.TABLE, "Structural shocks");
        return Findings.of(
                "estimate", subject.uncertainty() == Subject.Uncertainty.POSTERIOR ? shocks.uncertain() : shocks);
    }
}
