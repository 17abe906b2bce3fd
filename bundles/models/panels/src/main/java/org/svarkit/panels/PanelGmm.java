package org.svarkit.panels;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.DirectRefit;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.TermOptions;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.statistics.WeakInstruments;

/** One VAR for many units with few dates, free of the bias of order 1/T (Arellano and Bond 1991; Arellano and Bover 1995). */
@Component(service = DirectEstimator.class, property = Method.NAME + "=panel-gmm")
public final class PanelGmm implements DirectEstimator<PanelGmm.Options> {
    public enum Transformation {
        FORWARD_DEVIATIONS,
        DIFFERENCES
    }

    public record Options(
            @Option("The variables of each unit, which has them under names such as firm1.sales.")
            List<String> variables,

            @Option(value = "The units. Default: all that the data have.", byDefault = "[]")
            List<String> units,

            @Option(value = "The number of lags.", min = 1, max = 100)
            int lags,

            @Option(value = "How the units' effects are removed.", byDefault = "forward-deviations")
            Transformation transformation,

            @Option(
                    value =
                            "How many lagged levels are instruments, from the latest valid one back. Default: two more than the lags.",
                    min = 1,
                    max = 1000)
            Optional<Integer> instrumentLags,

            @Option(
                    value = "Whether each lag is one instrument for all dates, and not one for each date.",
                    byDefault = "true")
            boolean collapse,

            @Option(
                    value = "Whether a second step weights the moments by their estimated covariance.",
                    byDefault = "true")
            boolean twoStep,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 1000)
            int horizon) {
        public Options {
            if (variables.isEmpty()) {
                throw new InputException("variables", "list at least one.");
            }
            if (instrumentLags.filter(given -> given < lags).isPresent()) {
                throw new InputException("instrument_lags", "there must be at least as many as lags.");
            }
        }

        Units units(Dataset data) {
            return Units.of(
                    data, new UnitOptions(variables, units, lags, new TermOptions(List.of(), List.of(), 0)), true);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The responses of one VAR for many units with few dates, such as firms, by GMM. Bands come from pairs-bootstrap, which draws whole units.",
                "Arellano and Bond (1991); Arellano and Bover (1995); Abrigo and Love (2016)",
                "{\"method\": \"panel-gmm\", \"variables\": [\"growth\", \"rate\"], \"lags\": 1}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.empty();
    }

    @Override
    public int horizon(Options options) {
        return options.horizon();
    }

    /** The mean over the units stands for the sample. */
    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Units units = options.units(data);
        List<Series> means = IntStream.range(0, options.variables().size())
                .mapToObj(i -> Series.of(
                        options.variables().get(i),
                        data.dates(),
                        row -> IntStream.range(0, units.count())
                                .mapToDouble(unit -> data.get(units.series().get(units.of(unit)[i]))
                                        .get(row))
                                .filter(Double::isFinite)
                                .average()
                                .orElse(Double.NaN)))
                .toList();
        Dataset all = Dataset.of(data.dates(), means);
        Sample sample = new Design(options.variables(), List.of(), List.of(), 0)
                .sample(
                        data.sample()
                                .map(span -> all.withSample(span.first(), span.last()))
                                .orElse(all),
                        options.lags());
        if (sample.fittedRows() < 2) {
            throw new InputException(
                    "lags",
                    "removing the units' effects needs two dates beside the lags, and the sample " + sample.dates()
                            + " has fewer. Use fewer lags.");
        }
        return Optional.of(sample);
    }

    @Override
    public DirectModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Units units = options.units(data);
        List<UnitMoments> all = IntStream.range(0, units.count())
                .mapToObj(unit -> {
                    List<Series> own = Arrays.stream(units.of(unit))
                            .mapToObj(units.series()::get)
                            .map(name -> data.get(name).on(sample.dates()))
                            .toList();
                    return UnitMoments.of(
                            Matrix.of(
                                    sample.dates().size(),
                                    own.size(),
                                    (t, i) -> own.get(i).get(t)),
                            options);
                })
                .toList();
        int moments = all.get(0).cross().rows() * options.variables().size();
        if (options.twoStep() && moments >= all.size()) {
            throw new InputException(
                    "two_step",
                    "the covariance of " + moments + " moments needs more than " + all.size()
                            + " units. Set it to false, or use fewer instruments; with many dates, panel-var serves.");
        }
        if (moments >= all.size()) {
            context.warn(
                    "many-instruments",
                    "There are " + moments + " moments for " + all.size()
                            + " units, so the estimates keep much of the bias and the bands are unreliable. Use fewer instruments, or panel-var.");
        }
        GmmFit fit = GmmFit.of(all, options.twoStep());
        LinearModel var = fit.model(sample);
        if (Companion.roots(var).get(0).modulus() > 0.95) {
            context.warn(
                    WeakInstruments.WARNING,
                    "The VAR has a root near 1, where lagged levels are weak instruments. Model the changes of the persistent series.");
        }
        return responses(var, options)
                .with(DirectRefit.class, new WholeUnits(all, sample, options))
                .withDetails(Findings.EMPTY
                        .with("units", all.size())
                        .with("unit_observations", fit.observations())
                        .with("instruments", all.get(0).cross().rows())
                        .with(
                                "lag_coefficients",
                                Coefficients.ofLags(options.variables(), var.slopes())
                                        .shownAs(Chart.TABLE, "Lag coefficients"))
                        .withAll(fit.hansen()
                                .map(test -> Findings.of(
                                        "overidentification",
                                        TestStatistic.table(
                                                "The null is that the instruments are valid", Map.of("J", test))))
                                .orElse(Findings.EMPTY)));
    }

    private static DirectModel responses(LinearModel var, Options options) {
        return new DirectModel(
                        var.sample(),
                        LabelledArray.adopt(
                                Paths.responses(var.slopes(), Matrix.identity(var.size()), options.horizon()),
                                new Axis("variable", var.variables()),
                                new Axis("shock", var.variables()),
                                Axis.range("horizon", 0, options.horizon())))
                .with(DirectModel.ReducedForm.class, new DirectModel.ReducedForm(var));
    }

    /** What a bootstrap draws are units, which are independent. */
    private record WholeUnits(List<UnitMoments> all, Sample sample, Options options) implements DirectRefit {
        @Override
        public int dates() {
            return all.size();
        }

        @Override
        public boolean drawsUnits() {
            return true;
        }

        @Override
        public int serialCorrelation() {
            return 0;
        }

        @Override
        public DirectModel fit(int[] drawn) {
            return responses(
                    GmmFit.of(Arrays.stream(drawn).mapToObj(all::get).toList(), options.twoStep())
                            .model(sample),
                    options);
        }
    }
}
