package org.svarkit.bayes.hidden;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.sampling.Priors;
import org.svarkit.numerics.simulation.LocalShocks;

/** y_t = Λτ_t + c_t, with random walks τ and a stable VAR c of mean 0 (Del Negro, Giannone, Giannoni and Tambalotti 2017). */
@Component(service = NonlinearEstimator.class, property = Method.NAME + "=trend-cycle-var")
public final class TrendCycleVar implements NonlinearEstimator<TrendCycleVar.Options> {
    public record Trend(
            @Option("Its name, which its shock takes too.") String name,

            @Option(
                    value = "Its weight in each series that has it, as in {\"rate\": 1}.",
                    refers = Option.Refers.SERIES)
            Map<String, Double> loadings,

            @Option(
                    value =
                            "The prior mode of the standard deviation of its steps. This decides how smooth it is: 0.05 a quarter is 1 in a century.",
                    byDefault = "0.05",
                    min = 1e-9)
            double stepSd,

            @Option("The prior mean of its first value. Default: by least squares on the series' means.")
            Optional<Double> start,

            @Option(value = "The prior standard deviation of that. Default: that of its series.", min = 1e-9)
            Optional<Double> startSd) {}

    public record Options(
            @Option(value = "The series to model. They may have gaps.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(value = "The lags of the cycles' VAR.", min = 1, max = 100)
            int lags,

            @Option("The trends. There are no constants, so each series needs one unless its mean is 0.")
            List<Trend> trends,

            @Option(
                    value = "The degrees of freedom of the prior on the trends' steps.",
                    byDefault = "100",
                    min = 1,
                    max = 1e12)
            double trendWeight,

            @Option(
                    value = "A conjugate prior for the cycles.",
                    byDefault = "{\"method\": \"minnesota\", \"own_lag_mean\": 0}")
            Configured<Prior<?>> prior,

            @Option(value = LocalShocks.OPTION, byDefault = LocalShocks.RECURSIVE)
            Configured<Identification<?>> identification,

            @Option(value = "", inline = true) Pilot pilot) {
        public Options {
            Names.requireDistinct("variables", variables);
            Names.requireDistinct("trends", trends.stream().map(Trend::name).toList());
            trends.forEach(trend -> Names.indicesOf(
                    "trends", "variable", List.copyOf(trend.loadings().keySet()), variables));
            if (trends.isEmpty()
                    || trends.size() > variables.size()
                    || !LeastSquares.of(loadings(variables, trends), Matrix.zeros(variables.size(), 0))
                            .hasFullRank()) {
                throw new InputException(
                        "trends", "give at least one, and none whose loadings follow from the others'.");
            }
        }

        /** Λ. */
        static Matrix loadings(List<String> variables, List<Trend> trends) {
            return Matrix.of(
                    variables.size(),
                    trends.size(),
                    (i, k) -> trends.get(k).loadings().getOrDefault(variables.get(i), 0.0));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Slow trends that several series share, such as trend inflation and the natural rate, with a VAR in the cycles around them.",
                "Del Negro, Giannone, Giannoni and Tambalotti (2017)",
                "{\"method\": \"trend-cycle-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 2, \"trends\": [{\"name\": \"trend growth\", \"loadings\": {\"growth\": 1}},"
                        + " {\"name\": \"trend inflation\", \"loadings\": {\"inflation\": 1, \"rate\": 1}}, {\"name\": \"natural rate\", \"loadings\": {\"rate\": 1}}]}");
    }

    /** From the first value of any series to the last, with the nearest earlier value in each gap. */
    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Timeline span = data.sample().orElse(data.dates());
        int[] seen = IntStream.range(0, span.size())
                .filter(row -> options.variables().stream()
                        .anyMatch(name -> !Double.isNaN(data.get(name).at(span.get(row)))))
                .toArray();
        Timeline dates = seen.length == 0 ? span : span.slice(seen[0], seen[seen.length - 1] + 1);
        Dataset filled = data.withSample(dates.first(), dates.last());
        for (String name : options.variables()) {
            double[] values = data.get(name).on(dates).toArray();
            double first = Arrays.stream(values)
                    .filter(Double::isFinite)
                    .findFirst()
                    .orElseThrow(() -> new InputException(
                            "variables", "'" + name + "' has no value from " + dates + ". Drop it."));
            Arrays.setAll(values, t -> Double.isFinite(values[t]) ? values[t] : t == 0 ? first : values[t - 1]);
            filled = filled.with(new Series(name, dates, values));
        }
        return Optional.of(new Design(options.variables(), List.of(), List.of(), 0).sample(filled, options.lags()));
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        NormalWishart prior = Priors.conjugate(options.prior(), sample, options.lags(), context);
        if (!prior.isProper()) {
            throw new InputException("prior", "hidden cycles need a proper prior. Use minnesota or normal-wishart.");
        }
        warnIfMeanIsLeft(sample, options, context);
        TrendChain chain = new TrendChain(
                sample,
                Matrix.of(
                        sample.dates().size(),
                        options.variables().size(),
                        (t, i) -> data.get(options.variables().get(i))
                                .at(sample.dates().get(t))),
                prior,
                options);
        LocalShocks<?> scheme =
                LocalShocks.of(options.identification(), sample, context).weighing();
        double[] means = options.pilot().means(chain, context);
        Regime estimate = Regime.identify(List.of(chain.cycles(means)), scheme, List.of(), context)
                .get(0);
        Names.requireDistinct(
                "trends",
                Stream.concat(chain.names().stream(), estimate.structure().shocks().stream())
                        .toList());
        Posterior posterior = new ChainDraws(
                chain,
                (state, random) -> new TrendModel(
                        sample,
                        chain,
                        state,
                        HiddenModel.drawn(chain.cycles(state), scheme, estimate, random),
                        Optional.empty()));
        return new TrendModel(
                sample,
                chain,
                means,
                estimate,
                Optional.of(
                        new PosteriorEstimate(
                                posterior,
                                estimate.report(scheme)
                                        .with(
                                                "assumptions",
                                                scheme.assumptions(
                                                        "This concerns the cycles. The trends' shocks are uncorrelated with theirs, and recursive in the order of the trends."))
                                        .with("estimate", "the means of a short chain")
                                        .with(
                                                "prior_step_sd",
                                                LabelledArray.of(
                                                                options.trends().stream()
                                                                        .mapToDouble(Trend::stepSd)
                                                                        .toArray(),
                                                                new Axis("trend", chain.names()))
                                                        .shownAs(
                                                                Chart.TABLE,
                                                                "The prior's size of a step, which decides how smooth each trend is")))));
    }

    /** The cycles have mean 0, so the trends must be able to carry the series' means. */
    private static void warnIfMeanIsLeft(Sample sample, Options options, RunContext context) {
        Matrix loadings = Options.loadings(options.variables(), options.trends());
        Matrix means = Stacks.column(Algebra.columnMeans(sample.values()));
        Matrix left = Algebra.minus(
                means, Algebra.times(loadings, LeastSquares.of(loadings, means).coefficients()));
        Matrix centred = Algebra.centred(sample.values());
        List<String> doubtful = IntStream.range(0, means.rows())
                .filter(i ->
                        Math.abs(left.get(i, 0)) > Subspaces.length(centred.column(i)) / Math.sqrt(centred.rows()) / 2)
                .mapToObj(options.variables()::get)
                .toList();
        if (!doubtful.isEmpty()) {
            context.warn(
                    "mean-without-trend",
                    "No trend can carry the mean of " + Names.list(doubtful)
                            + ", and a cycle returns to 0. Give each a trend of its own, or subtract its mean.");
        }
    }
}
