package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Frequency;
import org.svarkit.api.data.Period;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.Patterns;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;

/** The dynamic factor model (Kilian and Lütkepohl 2017, sections 16.1.2 and 16.2.2). */
@Component(service = FactorEstimator.class, property = Method.NAME + "=dfm")
public final class DynamicFactorModel implements FactorEstimator<DynamicFactorModel.Options> {
    public enum Estimation {
        PRINCIPAL_COMPONENTS,
        TWO_STEP,
        EM
    }

    public record Options(
            @Option(value = "", inline = true) FactorOptions common,

            @Option(
                    value =
                            "The number of shocks, if there are fewer than static factors. 'named' then lists at most as many series.",
                    min = 1,
                    max = 200)
            Optional<Integer> dynamicFactors,

            @Option(
                    value = "Principal components; the Kalman smoother at their parameters; or Gaussian ML by EM.",
                    byDefault = "principal-components")
            Estimation estimation,

            @Option(
                    value =
                            "For principal components, each series' own lags; they and the factors are then found by turns.",
                    byDefault = "0",
                    min = 0,
                    max = 24)
            int ownLags,

            @Option(
                    value = "More factors, by name, each with the only series that load on it: names or patterns.",
                    byDefault = "{}")
            Map<String, List<String>> blocks,

            @Option(
                    value =
                            "Quarterly series in monthly data, with their value in each quarter's last month: names or patterns.",
                    byDefault = "[]")
            List<String> quarterly,

            @Option(
                    value =
                            "How these load on that month's factors and the earlier ones. Default: a third of 1, 2, 3, 2, 1, for growth rates.",
                    onlyWith = "quarterly")
            Optional<List<Double>> quarterlyWeights,

            @Option(
                    value = "The most EM steps.",
                    byDefault = "1000",
                    min = 1,
                    max = 1_000_000,
                    onlyWith = "estimation=em")
            int iterations,

            @Option(
                    value =
                            "EM ends when a step adds less than this to the log-likelihood, for each cell of the panel.",
                    byDefault = "1e-7",
                    min = 0,
                    max = 1,
                    onlyWith = "estimation=em")
            double tolerance,

            @Option(
                    "Parameters for the smoother, or for EM to start from, in place of those of the principal components.")
            Optional<FactorParameters> given) {
        public Options {
            boolean components = estimation == Estimation.PRINCIPAL_COMPONENTS;
            if (common.prior().isPresent()
                    && (!components
                            || ownLags > 0
                            || dynamicFactors.isPresent()
                            || !blocks.isEmpty()
                            || !quarterly.isEmpty()
                            || given.isPresent())) {
                throw new InputException(
                        "prior",
                        "its sampler has no estimation, dynamic_factors, own_lags, blocks, quarterly or given. Drop those, or the prior.");
            }
            if (components && (!blocks.isEmpty() || !quarterly.isEmpty() || given.isPresent())) {
                throw new InputException(
                        "estimation",
                        "blocks, quarterly series and given parameters need the Kalman filter. Use two-step or em.");
            }
            if (!components && (ownLags > 0 || !common.reestimate())) {
                throw new InputException(
                        "estimation",
                        "the state-space model has white-noise idiosyncratic errors, and never takes its factors as known."
                                + " Drop own_lags and reestimate, or use principal-components.");
            }
            if (quarterlyWeights
                    .filter(weights -> weights.isEmpty() || weights.size() > 24)
                    .isPresent()) {
                throw new InputException("quarterly_weights", "give from 1 to 24 weights.");
            }
        }
    }

    private record Plan(FactorSystem system, List<int[]> supports, Aggregation aggregation) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A few factors with a VAR that drive many series; by principal components or, with gaps, blocks and mixed frequency, by the Kalman filter.",
                "Stock and Watson (2005); Forni, Giannone, Lippi and Reichlin (2009); Doz, Giannone and Reichlin (2011); Bańbura and Modugno (2014);"
                        + " Kilian and Lütkepohl (2017), sections 16.1.2 and 16.2.2",
                "{\"method\": \"dfm\", \"factors\": 8, \"dynamic_factors\": 3, \"lags\": 2, \"named\": [\"INDPRO\", \"CPIAUCSL\", \"FEDFUNDS\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(plan(data, options).system.shown());
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Plan plan = plan(data, options);
        StandardisedPanel panel = plan.system.panel();
        int count = plan.supports.size();
        if (options.estimation() == Estimation.PRINCIPAL_COMPONENTS) {
            Factors.Extraction extraction = options.ownLags() > 0
                    ? new FilteredFactors(count, options.ownLags())
                    : new ComponentFactors(
                            panel.size(),
                            count,
                            0,
                            Purge.NONE,
                            new int[0],
                            panel.incomplete(),
                            options.common().panel().scaling() == PanelOptions.Scaling.STANDARD);
            return options.common().prior().isPresent()
                    ? OneStepFactors.estimate(plan.system, extraction, new int[0], context)
                    : plan.system.estimate(extraction, Optional.of(extraction), context);
        }
        int iterations = options.estimation() == Estimation.EM ? options.iterations() : 0;
        Function<Optional<FactorParameters>, Factors.Extraction> from = start -> new StateSpaceFactors(
                plan.supports,
                options.common().lags(),
                plan.aggregation,
                panel.dates(),
                iterations,
                options.tolerance(),
                start,
                context::checkCancelled);
        // Parameters that were given and not estimated have no sampling variation to draw.
        return plan.system.estimate(
                from.apply(options.given()),
                options.given().isPresent() && iterations == 0
                        ? Optional.empty()
                        : Optional.of(from.apply(Optional.empty())),
                context);
    }

    private static Plan plan(Dataset data, Options options) {
        FactorOptions common = options.common();
        StandardisedPanel panel = StandardisedPanel.of(
                data, common.panel(), List.of(), Patterns.select("quarterly", options.quarterly(), data.names()));
        int general = common.count(panel);
        List<String> factors = new ArrayList<>(FactorSystem.factorNames("factor", general));
        List<int[]> supports = new ArrayList<>(
                Collections.nCopies(general, IntStream.range(0, panel.size()).toArray()));
        options.blocks().forEach((name, patterns) -> {
            factors.add(name);
            supports.add(panel.select("blocks." + name, patterns, data));
        });
        Names.requireDistinct("blocks", factors);
        int count = factors.size();
        int dynamic = options.dynamicFactors().orElse(count);
        if (count == 0 || dynamic > count) {
            throw new InputException(
                    "factors",
                    "there must be at least one static factor, and at least as many as dynamic ones. Raise it.");
        }
        panel.requireRoom("factors", count);
        if (3 * options.ownLags() + count > panel.dates().size()) {
            throw new InputException(
                    "own_lags", "they are too many for " + panel.dates().size() + " dates. Use fewer.");
        }
        options.given().ifPresent(given -> given.requireShape(panel.size(), count, common.lags()));
        List<int[]> mayTake = supports.stream()
                .map(own -> IntStream.range(0, count)
                        .filter(k -> Arrays.stream(own).allMatch(i -> Arrays.binarySearch(supports.get(k), i) >= 0))
                        .toArray())
                .toList();
        return new Plan(
                FactorSystem.of(
                        common,
                        panel,
                        data,
                        new Design(factors, List.of(Deterministic.CONSTANT), List.of(), 0),
                        factors,
                        dynamic,
                        mayTake),
                supports,
                aggregation(panel, data, options));
    }

    private static Aggregation aggregation(StandardisedPanel panel, Dataset data, Options options) {
        int[] quarterly = panel.select("quarterly", options.quarterly(), data);
        for (int i : quarterly) {
            for (int t = 0; t < panel.dates().size(); t++) {
                Period date = panel.dates().get(t);
                if (!Double.isNaN(panel.rows()[t][i])
                        && (date.frequency() != Frequency.MONTHLY || date.season() % 3 != 2)) {
                    throw new InputException(
                            "quarterly",
                            "'" + panel.names().get(i) + "' has a value in " + date
                                    + ". Use monthly data, with each quarter's value in its last month and the other two empty.");
                }
            }
        }
        return new Aggregation(
                new TreeSet<>(Arrays.stream(quarterly).boxed().toList()),
                options.quarterlyWeights().orElse(List.of(1 / 3.0, 2 / 3.0, 1.0, 2 / 3.0, 1 / 3.0)));
    }
}
