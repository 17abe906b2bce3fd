package org.svarkit.regimes.markov;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.DrawContext;
import org.svarkit.numerics.simulation.ShockPool;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;

/** Chooses the number of regimes and of lags of a Markov-switching VAR (Kilian and Lütkepohl 2017, section 18.4.4). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=regime-selection", Method.FORMER_PROVIDER + "=org.svarkit.nonlinear"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class RegimeSelection implements Output<RegimeSelection.Options> {
    private static final List<String> QUANTITIES = List.of("log_likelihood", "parameters", "aic", "hqc", "sic");
    private static final int STARTS_IN_A_DRAW = 3;

    record Options(
            @Option(value = "The numbers of regimes to compare.", byDefault = "[1, 2, 3]", min = 1, max = 10)
            List<Integer> regimes,

            @Option(
                    value = "The lag orders to compare, on the sample of the longest. Default: the model's.",
                    min = 0,
                    max = 100)
            Optional<List<Integer>> lags,

            @Option(
                    value =
                            "The bootstrap draws for the LR test of the model against one regime fewer, which is not χ². With 0 there is no test.",
                    byDefault = "99",
                    min = 0,
                    max = 100_000)
            int draws) {

        Options {
            if (regimes.isEmpty() || lags.filter(List::isEmpty).isPresent()) {
                throw new InputException("list at least one number of regimes and one lag order.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Compares numbers of regimes and lags of a Markov-switching VAR by information criteria, and tests it against one regime fewer.",
                "Psaradakis and Spagnolo (2006); Kilian and Lütkepohl (2017), section 18.4.4",
                "{\"method\": \"regime-selection\", \"regimes\": [1, 2, 3], \"lags\": [1, 2]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.MODEL;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        SwitchingFit fit = subject.estimate()
                .flatMap(model -> model.facet(SwitchingFit.class))
                .orElseThrow(
                        () -> new InputException(
                                "this compares the maximised likelihoods of hidden regimes. Use the model markov-switching-var."));
        MarkovSwitchingVar.Options model = fit.options();
        List<Integer> orders = options.lags().orElse(List.of(model.dynamics().lags())).stream()
                .distinct()
                .toList();
        List<Integer> counts = options.regimes().stream().distinct().toList();
        Sample common = model.with(1, Collections.max(orders)).dynamics().sample(context.data(), 0);
        List<Findings> cells = new ArrayList<>();
        for (int regimes : counts) {
            for (int lags : orders) {
                MarkovSwitchingVar.Options candidate = model.with(regimes, lags);
                SwitchingLikelihood likelihood = likelihood(candidate, common);
                double best = Double.NaN;
                try {
                    best = likelihood.search(model.starts(), context).best().value();
                } catch (NoSolutionException failure) {
                    context.warn(
                            "candidate-without-fit",
                            "With " + regimes + " regimes and " + lags + " lags there is no estimate. "
                                    + failure.getMessage()
                                    + " Compare only the other candidates, or try more 'starts'.");
                }
                cells.add(InformationCriteria.of(best, likelihood.layout.count(), common.fittedRows()));
            }
        }
        Findings findings = Findings.of(
                "criteria",
                LabelledArray.of(
                                cells.stream()
                                        .flatMapToDouble(
                                                cell -> QUANTITIES.stream().mapToDouble(cell::number))
                                        .toArray(),
                                new Axis("regimes", counts),
                                new Axis("lags", orders),
                                new Axis("quantity", QUANTITIES))
                        .shownAs(Chart.TABLE, "Information criteria; the least is best"));
        for (String criterion : QUANTITIES.subList(2, QUANTITIES.size())) {
            int best =
                    cells.indexOf(Collections.min(cells, Comparator.comparingDouble(cell -> cell.number(criterion))));
            findings = findings.with(criterion + "/regimes", counts.get(best / orders.size()))
                    .with(criterion + "/lags", orders.get(best % orders.size()));
        }
        return options.draws() == 0 || model.regimes() == 1
                ? findings
                : findings.withAll(test(fit, subject.nonlinearEstimate().sample(), options.draws(), context));
    }

    private static SwitchingLikelihood likelihood(MarkovSwitchingVar.Options options, Sample sample) {
        return new SwitchingLikelihood(
                options, LagRegression.of(sample, options.dynamics().lags()).model(sample.fittedRows()));
    }

    /** The data's statistic comes from as few starts as each draw's, since a longer search would favour it. */
    private static Findings test(SwitchingFit fit, Sample sample, int draws, RunContext context) {
        MarkovSwitchingVar.Options larger = fit.options()
                .with(fit.options().regimes(), fit.options().dynamics().lags());
        MarkovSwitchingVar.Options smaller =
                larger.with(larger.regimes() - 1, larger.dynamics().lags());
        BiFunction<Sample, RunContext, Double> ratio = (data, own) -> Math.max(
                0,
                2
                        * (likelihood(larger, data)
                                        .search(STARTS_IN_A_DRAW, own)
                                        .best()
                                        .value()
                                - likelihood(smaller, data)
                                        .search(STARTS_IN_A_DRAW, own)
                                        .best()
                                        .value()));
        SwitchingLikelihood underNull = likelihood(smaller, sample);
        SwitchingParameters parameters = underNull.layout.at(
                underNull.search(larger.starts(), context).best().point());
        NonlinearModel generator = new SwitchingModel(
                sample,
                parameters,
                parameters.linear(sample).stream()
                        .map(linear -> {
                            Matrix factor =
                                    Cholesky.ofResiduals(linear.covariance()).lower();
                            return new Regime(new StructuralModel(linear, linear.variables(), factor), factor);
                        })
                        .toList(),
                Findings.EMPTY,
                List.of());
        double[] simulated = context.resampler().numbers(draws, random -> {
            RunContext own = DrawContext.of(context, random);
            return ratio.apply(ShockPool.replicate(generator, random), own);
        });
        double statistic = ratio.apply(sample, DrawContext.of(context, context.random()));
        return Findings.of(
                        "test",
                        TestStatistic.table(
                                "Test of " + smaller.regimes() + " against " + larger.regimes() + " regimes",
                                Map.of(
                                        "bootstrap LR",
                                        new TestStatistic(
                                                statistic, Double.NaN, PValues.simulated(statistic, simulated)))))
                .with("test_draws", simulated.length);
    }
}
