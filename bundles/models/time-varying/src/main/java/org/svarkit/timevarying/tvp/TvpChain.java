package org.svarkit.timevarying.tvp;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.chains.ChainDraws;
import org.svarkit.common.chains.PosteriorEstimate;
import org.svarkit.common.volatility.VolatilityPaths;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.simulation.Histories;
import org.svarkit.numerics.simulation.LocalShocks;

/** The Gibbs sampler of the time-varying VAR, and what its states say. */
final class TvpChain implements Posterior.Gibbs {
    /** The mixture's most probable component. */
    private static final int CENTRAL_COMPONENT = 4;

    private final TvpLayout layout;
    private final TvpVar.Options options;

    TvpChain(TvpLayout layout, TvpVar.Options options) {
        this.layout = layout;
        this.options = options;
    }

    NonlinearModel estimate(LocalShocks<?> scheme, RunContext context) {
        double[] means = options.pilot().means(this, context);
        Sample sample = layout.sample();
        List<StructuralModel> structures = IntStream.range(0, sample.fittedRows())
                .mapToObj(date -> {
                    try {
                        return scheme.estimate(layout.at(means, date));
                    } catch (NoSolutionException failure) {
                        throw new NoSolutionException(
                                "In " + sample.fittedDates().get(date) + ": " + failure.getMessage());
                    }
                })
                .toList();
        List<String> shocks = structures.get(0).shocks();

        Map<Integer, StructuralModel> weighed = new TreeMap<>();
        for (int date : reweightedDates(
                new TvpModel(
                        layout,
                        means,
                        shocks,
                        structures::get,
                        new TvpModel.Weighing(false, Set.of()),
                        Optional.empty()),
                scheme,
                context)) {
            weighed.put(date, scheme.weighing().estimate(layout.at(means, date)));
        }
        TvpModel.Weighing weighing = new TvpModel.Weighing(scheme.findsSets(), weighed.keySet());
        LocalShocks<?> inDraws = scheme.weighing();
        Posterior posterior = new ChainDraws(this, (state, random) -> {
            long key = random.nextLong();
            // A draw identifies only the dates that an output asks for, each from a stream of its own.
            return new TvpModel(
                    layout,
                    state,
                    shocks,
                    date -> inDraws.draw(
                            layout.at(state, date), structures.get(date), new SplittableRandom(key + date).split()),
                    weighing,
                    Optional.empty());
        });
        Findings details = Findings.EMPTY
                .with("lags", layout.lags())
                .with("estimate", "the means of a short chain")
                .with(
                        "assumptions",
                        scheme.assumptions()
                                + (scheme.findsSets()
                                        ? " The responses at a date come from the posterior given the restrictions at that date"
                                                + (weighed.isEmpty() ? "." : " and at those in 'reweight_at'.")
                                        : ""))
                .with("training", layout.training());
        return new TvpModel(
                layout,
                means,
                shocks,
                date -> weighed.getOrDefault(date, structures.get(date)),
                weighing,
                Optional.of(new PosteriorEstimate(posterior, details)));
    }

    private int[] reweightedDates(NonlinearModel model, LocalShocks<?> scheme, RunContext context) {
        if (!scheme.findsSets()) {
            context.ignores("reweight_at", "the scheme finds one model, which all parameters admit");
        }
        if (!scheme.findsSets() || options.reweightAt().isEmpty()) {
            return new int[0];
        }
        Sample sample = layout.sample();
        try {
            return Histories.of(model, options.reweightAt()).stream()
                    .flatMapToInt(set -> Arrays.stream(set.origins()))
                    .map(origin -> Math.min(origin + 1 - sample.initialRows(), sample.fittedRows() - 1))
                    .toArray();
        } catch (InputException refusal) {
            throw new InputException("reweight_at", refusal.problem());
        }
    }

    /** At the training sample's estimates. */
    @Override
    public double[] start(RandomGenerator random) {
        int end = layout.volatilities().end();
        double[] state = new double
                [end
                        + (options.algorithm() == TvpVar.Algorithm.PRIMICERI
                                ? layout.sample().fittedRows() * layout.size()
                                : 0)];
        layout.walks().forEach(walk -> walk.start(state, random));
        Arrays.fill(state, end, state.length, CENTRAL_COMPONENT);
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return new TvpSweep(layout, options);
    }

    @Override
    public int usualThinning() {
        return 3;
    }

    @Override
    public String name(int cell) {
        return layout.name(cell);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        Sample sample = layout.sample();
        int dates = sample.fittedRows();
        int[] places = IntStream.range(0, layout.coefficients().size())
                .flatMap(j ->
                        IntStream.range(0, dates).map(t -> layout.coefficients().at(t) + j))
                .toArray();
        Summaries.Cell coefficient = (state, cell) -> state[places[cell]];
        LabelledArray medians = Summaries.medians(
                states,
                coefficient,
                levels,
                new Axis("equation", sample.variables()),
                new Axis("regressor", Coefficients.names(sample, layout.lags())),
                Axis.dates(sample.fittedDates()));
        double[] means = Summaries.means(states);
        return VolatilityPaths.of(sample, states, layout::factor, levels)
                .with("coefficients", medians.shownAs(Chart.LINES, "The coefficients over time"))
                .with(
                        "coefficients_mean",
                        medians.withValues(IntStream.range(0, medians.size())
                                        .mapToDouble(cell -> coefficient.of(means, cell))
                                        .toArray())
                                .shownAs(Chart.NONE, "Posterior means"));
    }
}
