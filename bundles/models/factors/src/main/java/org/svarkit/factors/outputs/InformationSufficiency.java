package org.svarkit.factors.outputs;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.factors.panel.Components;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.statistics.RaoTest;
import org.svarkit.numerics.statistics.TestStatistic;

/** Whether other series, or their principal components, help to forecast a VAR's variables (Kilian and Lütkepohl 2017, section 17.3). */
@Component(service = Output.class, property = Method.NAME + "=sufficiency-test")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class InformationSufficiency implements Output<InformationSufficiency.Options> {
    public record Options(
            @Option(value = "", inline = true) PanelOptions panel,

            @Option(
                    value = "How many principal components of the panel to test; 0 tests its series themselves.",
                    byDefault = "4",
                    min = 0,
                    max = 200)
            int components,

            @Option(value = "Their lags. Default: the model's, and at least 1.", min = 1, max = 1000)
            Optional<Integer> lags,

            @Option(value = "The verdict rejects below this p-value.", byDefault = "0.05", min = 0, max = 1)
            double level) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Tests whether the model lacks information that other series have, in which case its shocks are not the economy's.",
                "Giannone and Reichlin (2006); Forni and Gambetti (2014); Kilian and Lütkepohl (2017), sections 17.3.3 and 17.3.4",
                "{\"method\": \"sufficiency-test\", \"components\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "it tests whether factors predict the errors of a linear VAR. Use martingale-test on the model's shocks, or test the model 'var'.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linearEstimate();
        Sample sample = model.sample();
        Dataset data =
                context.data().withSample(sample.dates().first(), sample.dates().last());
        StandardisedPanel panel = StandardisedPanel.of(
                data,
                options.panel(),
                Stream.concat(model.variables().stream(), sample.exogenous().stream())
                        .filter(name -> data.names().contains(name)
                                && Arrays.stream(data.get(name)
                                                .on(sample.dates())
                                                .toArray())
                                        .allMatch(Double::isFinite))
                        .toList(),
                List.of());
        panel.requireRoom("components", options.components());
        if (options.components() == 0) {
            data.span(panel.names());
        }
        Matrix extra = options.components() == 0
                ? Matrix.ofRows(panel.rows())
                : Components.of(panel, options.components()).factors();
        List<String> labels = IntStream.range(0, extra.columns())
                .mapToObj(k -> options.components() == 0
                        ? (k == 0 ? "" : "and ") + panel.names().get(k)
                        : k == 0 ? "1 component" : k + 1 + " components")
                .toList();
        int lags = options.lags().orElse(Math.max(1, model.lags()));

        // The model's own observations, less the first if the added lags reach further back.
        Regression regression = model.regression();
        int skipped = (int) Arrays.stream(regression.rows())
                .filter(row -> sample.initialRows() + row < lags)
                .count();
        int dates = regression.observations() - skipped;
        int[] kept = IntStream.range(skipped, regression.observations()).toArray();
        Matrix own = regression.regressors().selectRows(kept);
        if (dates < own.columns() + (long) extra.columns() * lags + model.size()) {
            throw new InputException(
                    "components",
                    "the " + dates + " observations are too few for " + lags + " lags of " + extra.columns()
                            + " more series. Test fewer, or set 'lags'.");
        }
        Matrix lagged = regression.weighted(Cube.of(
                        sample.fittedRows(),
                        extra.columns(),
                        lags,
                        (t, j, lag) -> extra.get(Math.max(0, sample.initialRows() + t - 1 - lag), j))
                .unfolded());
        LeastSquares fit = LeastSquares.of(
                Stacks.beside(own, lagged.selectRows(kept)),
                regression.targets().selectRows(kept));
        if (!fit.hasFullRank()) {
            throw new InputException(
                    "series",
                    "these series follow exactly from the model's own. Leave out the ones that its variables are made from.");
        }
        List<TestStatistic> tests = new ArrayList<>();
        for (int added = lags; added <= extra.columns() * lags; added += lags) {
            Matrix before = fit.residualCrossProduct(own.columns());
            Matrix after = fit.residualCrossProduct(own.columns() + added);
            int freedom = dates - own.columns() - added;
            tests.add(TestStatistic.chiSquare(
                    freedom * (Gaussian.traceOfRatio(after, before) - model.size()), model.size() * added));
            tests.add(RaoTest.of(
                            Cholesky.ofResiduals(before).logDeterminant()
                                    - Cholesky.ofResiduals(after).logDeterminant(),
                            model.size(),
                            added,
                            freedom)
                    .test());
        }
        double p = tests.get(tests.size() - 1).pValue();
        return Findings.EMPTY
                .with("verdict", verdict(p, options))
                .with("sufficient", p >= options.level())
                .with(
                        "tests",
                        TestStatistic.table(
                                "Tests that the added series do not Granger-cause the model's",
                                tests,
                                new Axis("added", labels),
                                new Axis("test", List.of("wald", "f"))))
                .withAll(panel.report(context));
    }

    private static String verdict(double p, Options options) {
        String what = options.components() == 0
                ? "The other series"
                : "The first " + options.components() + " principal components of the other series";
        String evidence = p < 0.001 ? " (p < 0.001)" : String.format(Locale.ROOT, " (p = %.3f)", p);
        return p < options.level()
                ? "The model lacks information. " + what + " help to forecast its variables" + evidence
                        + ", so its shocks mix true surprises with what was known. Add series that carry this information, or use 'favar'."
                : "No sign that the model lacks information. " + what + " do not help to forecast its variables"
                        + evidence + ". Information that these series do not hold is not tested.";
    }
}
