package org.svarkit.factors.outputs;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.factors.panel.Components;
import org.svarkit.factors.panel.FactorChoice;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;

/** How many static and dynamic factors a panel has (Kilian and Lütkepohl 2017, section 16.1.3). */
@Component(service = Output.class, property = Method.NAME + "=factor-number")
public final class FactorNumber implements Output<FactorNumber.Options> {
    public record Options(
            @Option(value = "", inline = true) PanelOptions panel,
            @Option(value = "", inline = true) FactorChoice choice,

            @Option(
                    value =
                            "The static factors among whose innovations the dynamic ones are counted. Default: as the criterion chooses.",
                    min = 1,
                    max = 200)
            Optional<Integer> factors,

            @Option(value = "The lags of their VAR.", byDefault = "1", min = 1, max = 100)
            int lags,

            @Option(
                    value = "δ in the bound min(N, T)^(δ − ½) on the eigenvalues that count as zero.",
                    byDefault = "0.25",
                    min = 0,
                    max = 0.5)
            double exponent,

            @Option("Counts the dynamic factors from the spectral density too; {} takes the defaults.")
            Optional<HallinLiska> hallinLiska) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Counts a panel's static factors by variance share and information criteria, and the dynamic factors that drive them.",
                "Bai and Ng (2002, 2007); Hallin and Liška (2007); Kilian and Lütkepohl (2017), section 16.1.3",
                "{\"method\": \"factor-number\", \"max\": 10, \"hallin_liska\": {}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StandardisedPanel panel = StandardisedPanel.of(context.data(), options.panel());
        FactorChoice.Spectrum spectrum = options.choice().on(panel);
        int count = options.factors().orElse(spectrum.best());
        panel.requireRoom("factors", count);
        Findings findings = Findings.EMPTY
                .with("static_factors", spectrum.best())
                .withAll(primitive(panel, count, options))
                .withAll(spectrum.report(context))
                .with(
                        "eigenvalues",
                        LabelledArray.of(
                                        spectrum.components().eigenvalues(),
                                        Axis.range(
                                                "factors", 1, options.choice().max()))
                                .shownAs(Chart.NONE, "Eigenvalues"))
                .withAll(panel.report(context));
        return options.hallinLiska()
                .map(rule -> findings.with(
                        "hallin_liska", rule.count(panel, options.choice().max(), context)))
                .orElse(findings);
    }

    /** Equations 16.1.14 to 16.1.17. */
    private static Findings primitive(StandardisedPanel panel, int count, Options options) {
        int dates = panel.dates().size();
        if (dates <= (count + 1L) * (options.lags() + 1)) {
            throw new InputException(
                    "lags",
                    dates + " dates are too few for a VAR(" + options.lags() + ") in " + count
                            + " factors. Use fewer of either.");
        }
        Sample sample = new Sample(
                IntStream.range(0, count).mapToObj(Integer::toString).toList(),
                panel.dates(),
                Components.of(panel, count).factors(),
                options.lags(),
                List.of(Term.CONSTANT));
        double[] values = Subspaces.of(
                        LagRegression.of(sample, options.lags()).fit().residualCrossProduct())
                .values();
        Matrix distances = Matrix.of(
                count,
                2,
                (i, test) ->
                        Subspaces.length(Arrays.copyOfRange(values, i + 1, test == 0 ? Math.min(count, i + 2) : count))
                                / Subspaces.length(values));
        double bound = Math.pow(Math.min(panel.size(), dates), options.exponent() - 0.5);
        int[] chosen = IntStream.range(0, 2)
                .map(test -> 1
                        + IntStream.range(0, count)
                                .filter(i -> distances.get(i, test) < bound)
                                .findFirst()
                                .orElseThrow())
                .toArray();
        return Findings.EMPTY
                .with("dynamic_factors", chosen[0])
                .with("dynamic_factors_by_d2", chosen[1])
                .with("loading_lags", (count + chosen[0] - 1) / chosen[0] - 1)
                .with("bound", bound)
                .with(
                        "distances",
                        LabelledArray.of(
                                        distances,
                                        Axis.range("dynamic factors", 1, count),
                                        new Axis("statistic", List.of("D1", "D2")))
                                .shownAs(Chart.TABLE, "What more dynamic factors would add to the innovations"));
    }
}
