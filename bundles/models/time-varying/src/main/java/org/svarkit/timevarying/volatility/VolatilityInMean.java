package org.svarkit.timevarying.volatility;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LinearStep;

/** A recursive VAR whose shocks' standard deviations move the variables, and have shocks of their own. */
@Component(
        service = NonlinearEstimator.class,
        property = {Method.NAME + "=sv-in-mean", Method.FORMER_PROVIDER + "=org.svarkit.drift"})
public final class VolatilityInMean implements NonlinearEstimator<VolatilityInMean.Options> {
    public record Options(
            @Option(value = "", inline = true) VolatilityOptions shared,

            @Option(
                    value = "The variables whose shock's standard deviation enters every equation. Default: all.",
                    byDefault = "[]",
                    refers = Option.Refers.SERIES)
            List<String> inMean,

            @Option(
                    value = "The prior standard deviation of those effects, with both sides in units of their scales.",
                    byDefault = "1",
                    min = 1e-12,
                    max = 1e6)
            double effectSd) {
        public Options {
            Names.requireDistinct("in_mean", inMean);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Stochastic volatility in the mean, by particle Gibbs sampling. Its shocks are recursive, with one more for each volatility that enters.",
                "Kilian and Lütkepohl (2017), section 18.6.3; Jo (2014); Lindsten, Jordan and Schön (2014)",
                "{\"method\": \"sv-in-mean\", \"variables\": [\"oil\", \"growth\"], \"lags\": 4, \"own_lag_mean\": 0, \"in_mean\": [\"oil\"]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Sample sample = options.shared().sample(data);
        Names.indicesOf("in_mean", "variable", options.inMean(), sample.variables());
        return Optional.of(sample);
    }

    @Override
    public NonlinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = options.shared().sample(data);
        int[] inMean = Names.indicesOf(
                "in_mean",
                "variable",
                options.inMean().isEmpty() ? sample.variables() : options.inMean(),
                sample.variables());
        VolatilityLayout layout = VolatilityLayout.of(sample, options.shared(), inMean, options.effectSd(), context);
        VolatilityChain chain = new VolatilityChain(layout, VolatilityExtras.none(layout));
        return new Fitted(
                layout,
                options.shared().pilot().means(chain, context),
                Optional.of(new PosteriorEstimate(
                        new ChainDraws(chain, (state, random) -> new Fitted(layout, state, Optional.empty())),
                        Findings.EMPTY.with("lags", layout.lags()).with("estimate", "the means of a short chain"))));
    }

    /** The shocks to the levels come first, then those to the volatilities that enter the mean, and then the other volatilities'. */
    private record Fitted(VolatilityLayout layout, double[] state, Optional<PosteriorEstimate> estimated)
            implements PosteriorEstimate.Holder {
        @Override
        public Sample sample() {
            return layout.sample();
        }

        @Override
        public List<String> shocks() {
            return Stream.concat(
                            variables().stream(),
                            Arrays.stream(layout.inMean())
                                    .mapToObj(i -> variables().get(i) + " volatility"))
                    .toList();
        }

        @Override
        public Matrix shockHistory() {
            return Matrix.zeros(0, 2 * layout.size());
        }

        /** The lag coefficients are those of every date. */
        @Override
        public Stream<LinearModel> localModels() {
            return Stream.of(layout.at(state, 0));
        }

        @Override
        public int usualPaths() {
            return 10_000;
        }

        @Override
        public Simulator simulator(Sample history, boolean frozen) {
            int size = layout.size();
            int[] order = IntStream.concat(Arrays.stream(layout.inMean()), IntStream.range(0, size))
                    .distinct()
                    .toArray();
            int width = layout.count() + layout.inMean().length;
            // Its inputs after the lags are the standard deviations that enter the mean, and then the scaled shocks.
            Matrix all = Matrix.of(size, width, (i, j) -> state[layout.coefficient(i, j)]);
            LinearStep linear = new LinearStep(
                    all.block(0, 0, size, layout.count()),
                    history.terms().size(),
                    Stacks.beside(
                            all.block(0, layout.count(), size, layout.inMean().length),
                            Matrix.ofRows(layout.errors().factor(state, i -> 0))));
            return new LagSimulator(history, layout.lags()) {
                private double[][] deviations = {{}};
                private double[][] inputs = {};

                @Override
                protected void advance(Step step, double[][] next) {
                    int lanes = next[0].length;
                    if (deviations[0].length != lanes) {
                        deviations = new double[size][lanes];
                        inputs = new double[layout.inMean().length + size][lanes];
                        System.arraycopy(deviations, 0, inputs, 0, layout.inMean().length);
                    }
                    for (int k = 0; k < size; k++) {
                        int variable = order[k];
                        double[] own = deviations[k];
                        if (step.number() == 0) {
                            Arrays.fill(
                                    own,
                                    Math.exp(state[
                                                    layout.errors()
                                                            .walks()
                                                            .get(variable)
                                                            .at(Math.max(
                                                                    0,
                                                                    step.start().origin() - history.initialRows()))]
                                            / 2));
                        }
                        double half = layout.errors().stepSize(state, variable) / 2;
                        double[] news = step.shocks()[size + k];
                        if (!frozen || step.number() == 0) {
                            Arrays.setAll(own, lane -> own[lane] * Math.exp(half * news[lane]));
                        }
                        Arrays.setAll(
                                inputs[layout.inMean().length + variable],
                                lane -> own[lane] * step.shocks()[variable][lane]);
                    }
                    linear.apply(step.terms(), step.lags(), inputs, next);
                }
            };
        }
    }
}
