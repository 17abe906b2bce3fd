package org.svarkit.bayes.mixed;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.HiddenStart;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Pilot;
import org.svarkit.numerics.sampling.Summaries;

/** Draws a VAR given completed data, and the hidden values given the VAR. A state holds the incomplete series, one after the other. */
final class MixedChain implements Posterior, Posterior.Gibbs {
    private static final int START_ERRORS = 500;

    private final HiddenValues hidden;
    private final NormalWishart prior;
    private final int lags;
    private final Sample guess;
    private final int[] incomplete;
    private final int dates;
    private final Map<String, MixedFrequencyVar.Aggregate> aggregates;

    MixedChain(
            HiddenValues hidden, NormalWishart prior, int lags, Map<String, MixedFrequencyVar.Aggregate> aggregates) {
        this.hidden = hidden;
        this.prior = prior;
        this.lags = lags;
        this.aggregates = aggregates;
        guess = hidden.guess();
        incomplete = hidden.moves().stream()
                .mapToInt(HiddenValues.Move::variable)
                .distinct()
                .sorted()
                .toArray();
        dates = guess.dates().size();
    }

    /** At the mean of the hidden values in a short chain. */
    LinearModel estimate(Pilot pilot, RunContext context) {
        Sample completed = incomplete.length == 0 ? guess : sample(pilot.means(this, context));
        LinearModel model = prior.updated(completed, lags).model(completed);
        return incomplete.length == 0
                ? model
                : model.with(Posterior.class, this)
                        .with(HiddenStart.class, () -> startErrors(model))
                        .withDetails(Findings.EMPTY
                                .with("estimate", "given the mean of the hidden values in a short chain")
                                .with("hidden_values", hidden.moves().size()));
    }

    /** Draws of the last values given the estimate, less their mean. */
    private List<Matrix> startErrors(LinearModel model) {
        RandomGenerator random = new SplittableRandom(0);
        int size = model.size();
        Matrix centred = Algebra.centred(Stacks.rows(
                Stream.generate(() -> hidden.draw(model, random)
                                .block(dates - lags, 0, lags, size)
                                .toArray())
                        .limit(START_ERRORS)
                        .toList(),
                lags * size));
        return IntStream.range(0, START_ERRORS)
                .mapToObj(draw -> Matrix.adopt(lags, size, centred.row(draw)))
                .toList();
    }

    @Override
    public double[] start(RandomGenerator random) {
        return state(hidden.draw(prior.updated(guess, lags).draw(guess, random), random));
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) ->
                System.arraycopy(state(hidden.draw(draw(state, random), random)), 0, state, 0, state.length);
    }

    @Override
    public LinearModel draw(double[] state, RandomGenerator random) {
        Sample completed = sample(state);
        return prior.updated(completed, lags).draw(completed, random);
    }

    @Override
    public Optional<Simulation> simulation() {
        return Optional.of(this);
    }

    @Override
    public String name(int cell) {
        return guess.variables().get(incomplete[cell / dates]) + " in "
                + guess.dates().get(cell % dates);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        List<String> names =
                Arrays.stream(incomplete).mapToObj(guess.variables()::get).toList();
        Findings findings = Findings.of(
                "paths",
                Summaries.medians(
                                states,
                                (state, cell) -> state[cell],
                                levels,
                                new Axis("variable", names),
                                Axis.dates(guess.dates()))
                        .shownAs(Chart.LINES, "The incomplete series at every date"));
        int[] slow = IntStream.range(0, names.size())
                .filter(k -> aggregates.containsKey(names.get(k)))
                .toArray();
        int length = MixedFrequencyVar.periodLength(guess.dates());
        int end = dates - 1;
        return slow.length == 0 || end < length - 1
                ? findings
                : findings.with(
                        "nowcast",
                        Summaries.medians(
                                        states,
                                        (state, k) -> Objects.requireNonNull(aggregates.get(names.get(slow[k])))
                                                .of(Arrays.copyOfRange(
                                                        state,
                                                        slow[k] * dates + end + 1 - length,
                                                        slow[k] * dates + end + 1)),
                                        levels,
                                        new Axis(
                                                "variable",
                                                Arrays.stream(slow)
                                                        .mapToObj(names::get)
                                                        .toList()),
                                        Axis.dates(guess.dates().slice(end, end + 1)))
                                .shownAs(Chart.TABLE, "The slow series in the last period"));
    }

    private double[] state(Matrix values) {
        return Stacks.columns(values, incomplete).transpose().toArray();
    }

    private Sample sample(double[] state) {
        int size = guess.variables().size();
        double[] values = guess.values().toArray();
        for (int k = 0; k < incomplete.length; k++) {
            for (int t = 0; t < dates; t++) {
                values[t * size + incomplete[k]] = state[k * dates + t];
            }
        }
        return guess.withValues(Matrix.adopt(dates, size, values));
    }
}
