package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.numerics.regression.TermOptions;

/** The factor-augmented VAR, in two steps or with a prior in one (Kilian and Lütkepohl 2017, section 16.2.1). */
@Component(
        service = FactorEstimator.class,
        property = {Method.NAME + "=favar", Method.COMMON + "=true"})
public final class Favar implements FactorEstimator<Favar.Options> {
    public record Options(
            @Option(
                    value =
                            "The series that enter the VAR themselves, after the factors. They are kept out of the panel.",
                    refers = Option.Refers.SERIES)
            List<String> observed,

            @Option(value = "", inline = true) FactorOptions common,

            @Option(
                    value = "The series that do not respond to the observed ones on impact: names or patterns.",
                    byDefault = "[]")
            List<String> slow,

            @Option(value = "Instead, those that may; all others are slow.", byDefault = "[]")
            List<String> fast,

            @Option(
                    "How the factors are cleared of the observed series: by the slow series' components, by iteration, or not."
                            + " Default: slow if there are such groups and no fast factors, otherwise none.")
            Optional<Purge> purge,

            @Option(
                    value =
                            "Factors of the fast series alone, ordered last. The other factors then come from the slow series alone.",
                    byDefault = "0",
                    min = 0,
                    max = 200)
            int fastFactors,

            @Option(value = "", inline = true) TermOptions terms) {
        public Options {
            boolean grouped = !slow.isEmpty() || !fast.isEmpty();
            purge = purge.or(() -> Optional.of(grouped && fastFactors == 0 ? Purge.SLOW : Purge.NONE));
            if (!slow.isEmpty() && !fast.isEmpty()) {
                throw new InputException(
                        "fast", "list either the slow series or the fast ones; the rest form the other group.");
            }
            if (grouped != (fastFactors > 0 || purge.get() == Purge.SLOW)) {
                throw new InputException(
                        "slow",
                        grouped
                                ? "the groups serve the purge 'slow' or fast_factors. Drop them, or choose one of those."
                                : "list the slow series here, or the fast ones under 'fast'.");
            }
            if (common.prior().isPresent() && (fastFactors > 0 || purge.get() == Purge.ITERATED)) {
                throw new InputException(
                        "prior",
                        "fast_factors and the iterated purge are for the estimate in two steps. Drop them, or the prior.");
            }
            if (purge.get() != Purge.NONE && (fastFactors > 0 || observed.isEmpty())) {
                throw new InputException(
                        "purge", "a purge needs observed series, and does not go with fast_factors. Set it to none.");
            }
        }
    }

    private record Plan(FactorSystem system, ComponentFactors extraction) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A VAR in a few observed series and the principal components of many more, with responses for all of them; with a prior, all is estimated in one step.",
                "Bernanke, Boivin and Eliasz (2005); Boivin and Giannoni (2009); Kilian and Lütkepohl (2017), section 16.2.1",
                "{\"method\": \"favar\", \"observed\": [\"FEDFUNDS\"], \"factors\": 3, \"lags\": 13, \"outliers\": 10, \"fast\": [\"GS*\", \"TB*\", \"EX*\", \"S&P*\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(plan(data, options).system.shown());
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Plan plan = plan(data, options);
        boolean isGrouped = !options.slow().isEmpty() || !options.fast().isEmpty();
        return options.common().prior().isPresent()
                ? OneStepFactors.estimate(
                        plan.system, plan.extraction, isGrouped ? plan.extraction.slow() : new int[0], context)
                : plan.system.estimate(plan.extraction, Optional.of(plan.extraction), context);
    }

    private static Plan plan(Dataset data, Options options) {
        FactorOptions common = options.common();
        StandardisedPanel panel = StandardisedPanel.of(
                data,
                common.panel(),
                Stream.concat(options.observed().stream(), options.terms().exogenous().stream())
                        .toList(),
                List.of());
        int count = common.count(panel);
        int fastCount = options.fastFactors();
        panel.requireRoom("factors", count + fastCount);
        int[] fast = panel.select("fast", options.fast(), data);
        int[] slow = options.slow().isEmpty()
                ? IntStream.range(0, panel.size())
                        .filter(i -> Arrays.binarySearch(fast, i) < 0)
                        .toArray()
                : panel.select("slow", options.slow(), data);
        if (slow.length < count || panel.size() - slow.length < fastCount) {
            throw new InputException(
                    "slow",
                    slow.length + " slow and " + (panel.size() - slow.length)
                            + " fast series are fewer than their factors. Move some, or use fewer factors.");
        }
        List<String> first = FactorSystem.factorNames("factor", count);
        List<String> last = FactorSystem.factorNames("fast", fastCount);
        List<String> variables =
                Stream.of(first, options.observed(), last).flatMap(List::stream).toList();
        if (variables.isEmpty()) {
            throw new InputException("observed", "without factors, list at least one series.");
        }
        List<int[]> mayTake = new ArrayList<>(
                Collections.nCopies(count, IntStream.range(0, count).toArray()));
        mayTake.addAll(Collections.nCopies(
                fastCount,
                IntStream.range(variables.size() - fastCount, variables.size()).toArray()));
        return new Plan(
                FactorSystem.of(
                        common,
                        panel,
                        data,
                        options.terms().design(variables),
                        Stream.concat(first.stream(), last.stream()).toList(),
                        count + fastCount,
                        mayTake),
                new ComponentFactors(
                        panel.size(),
                        count,
                        fastCount,
                        count == 0 ? Purge.NONE : options.purge().orElseThrow(),
                        slow,
                        panel.incomplete(),
                        common.panel().scaling() == PanelOptions.Scaling.STANDARD));
    }
}
