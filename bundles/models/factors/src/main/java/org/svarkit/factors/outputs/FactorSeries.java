package org.svarkit.factors.outputs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Transform;
import org.svarkit.factors.panel.Components;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.StandardisedPanel;

/** A principal component as a series, so that any model can take it as a variable or as an exogenous series. */
@Component(service = Transform.class, property = Method.NAME + "=factor")
public final class FactorSeries implements Transform<FactorSeries.Options> {
    public record Options(
            @Option(value = "Which component; 1 is the largest.", min = 1, max = 200)
            int number,

            @Option(value = "The panel: names or patterns, in quotes and separated by commas.", byDefault = "\"*\"")
            String series,

            @Option("Names or patterns to leave out. Series that this function made always are.")
            Optional<String> except,

            @Option(value = "standard, centre, or changes for series in levels.", byDefault = "standard")
            PanelOptions.Scaling scaling,

            @Option(value = "Takes values beyond this many interquartile ranges from the median for missing.", min = 1)
            Optional<Double> outliers,

            @Option(
                    value =
                            "The components that fill gaps, if more than 'number'. Give all factors of one panel the same.",
                    byDefault = "1",
                    min = 1,
                    max = 200)
            int of) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A principal component of many series, over the sample; for a VARX or a VECM with factors.",
                "Kilian and Lütkepohl (2017), section 16.2.1; Banerjee and Marcellino (2008)",
                "factor(1, 'IP*, PAYEMS')");
    }

    @Override
    public double[] apply(Options options, RunContext context) {
        Dataset data = context.data();
        List<String> except =
                new ArrayList<>(options.except().map(FactorSeries::split).orElse(List.of()));
        if (context.analysis().get("data.series").orElse(null) instanceof Map<?, ?> formulas) {
            data.names().stream()
                    .filter(name -> String.valueOf(formulas.get(name)).matches("(?s).*\\bfactor\\s*\\(.*"))
                    .forEach(except::add);
        }
        StandardisedPanel panel = StandardisedPanel.of(
                data, new PanelOptions(split(options.series()), except, options.outliers(), 0.25, options.scaling()));
        int count = Math.max(options.number(), options.of());
        panel.requireRoom("number", count);
        panel.report(context);
        return new Series(
                        "factor",
                        panel.dates(),
                        Components.of(panel, count).factors().column(options.number() - 1))
                .on(data.dates())
                .toArray();
    }

    private static List<String> split(String patterns) {
        return Arrays.stream(patterns.split(",")).map(String::strip).toList();
    }
}
