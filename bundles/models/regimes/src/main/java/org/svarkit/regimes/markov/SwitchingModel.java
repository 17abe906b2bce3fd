package org.svarkit.regimes.markov;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.lanes.RowKernels;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.regimes.HamiltonFilter;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.LinearStep;

/**
 * A Markov-switching VAR with given parameters and the shocks of each regime. Its shocks are not observed, so
 * simulations draw Gaussian ones. A path starts from the filter's forecast of the regime.
 */
public final class SwitchingModel implements LaneModel {
    private final Sample sample;
    private final SwitchingParameters parameters;
    private final List<Regime> parts;
    private final Findings details;
    private final List<Object> facets;
    private volatile @Nullable Filtered filtered;

    private record Filtered(Matrix values, HamiltonFilter states, HamiltonFilter regimes) {}

    /** @param facets found by their type */
    public SwitchingModel(
            Sample sample, SwitchingParameters parameters, List<Regime> parts, Findings details, List<Object> facets) {
        this.sample = sample;
        this.parameters = parameters;
        this.parts = parts;
        this.details = details;
        this.facets = facets;
    }

    public static List<String> names(int regimes) {
        return IntStream.rangeClosed(1, regimes).mapToObj(m -> "regime " + m).toList();
    }

    @Override
    public Sample sample() {
        return sample;
    }

    @Override
    public Findings details() {
        return details;
    }

    @Override
    public <T> Optional<T> facet(Class<T> type) {
        return facets.stream().filter(type::isInstance).map(type::cast).findFirst();
    }

    @Override
    public List<String> shocks() {
        return parts.get(0).structure().shocks();
    }

    @Override
    public Matrix shockHistory() {
        return Matrix.zeros(0, parameters.size());
    }

    @Override
    public List<String> regimes() {
        return names(parameters.regimes());
    }

    @Override
    public int regimeAt(int fittedRow) {
        double[][] smoothed = filtered(sample).regimes().smoothed();
        return IntStream.range(0, smoothed.length)
                .reduce((best, m) -> smoothed[m][fittedRow] > smoothed[best][fittedRow] ? m : best)
                .orElseThrow();
    }

    private Filtered filtered(Sample history) {
        Filtered known = filtered;
        if (known == null || !known.values().equals(history.values())) {
            HamiltonFilter states = parameters.filter(history);
            known = new Filtered(history.values(), states, parameters.byRegime(states));
            filtered = known;
        }
        return known;
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        return new Paths(history, frozen);
    }

    private final class Paths extends LagSimulator {
        private final boolean frozen;
        private final HamiltonFilter filter;
        private final List<LinearStep> steps;
        private final double[][] offsets;
        private final double[][] chances = Dense.rows(parameters.chain().transition());
        private final Matrix stateTransition = parameters.stateTransition();

        /** The states and the indicators of the regimes at each step, kept for the runs that share their start. */
        private final List<int[]> states = new ArrayList<>();

        private final List<double[][]> indicators = new ArrayList<>();
        private @Nullable Start start;
        private RandomGenerator random = new SplittableRandom(0);
        private double[][] other = {{}};

        Paths(Sample history, boolean frozen) {
            super(history, parameters.lags());
            this.frozen = frozen;
            this.filter = filtered(history).states();
            this.steps = IntStream.range(0, parts.size())
                    .mapToObj(m -> new LinearStep(
                            parameters.coefficients().get(m),
                            parameters.terms(),
                            parts.get(m).impact()))
                    .toList();
            this.offsets = IntStream.range(0, parameters.states())
                    .mapToObj(parameters::offset)
                    .toArray(double[][]::new);
        }

        @Override
        protected void advance(Step step, double[][] next) {
            int lanes = next[0].length;
            if (!step.start().equals(start) || other[0].length != lanes) {
                start = step.start();
                random = new SplittableRandom(step.start().seed());
                other = new double[next.length][lanes];
                states.clear();
                indicators.clear();
            }
            if (states.size() == step.number()) {
                drawStates(step, lanes);
            }
            steps.get(0).apply(step.terms(), step.lags(), step.shocks(), next);
            for (int m = 1; m < steps.size(); m++) {
                steps.get(m).apply(step.terms(), step.lags(), step.shocks(), other);
                for (int i = 0; i < next.length; i++) {
                    RowKernels.blend(indicators.get(step.number())[m], other[i], next[i]);
                }
            }
            int[] current = states.get(step.number());
            for (int i = 0; parameters.memory() > 0 && i < next.length; i++) {
                for (int lane = 0; lane < lanes; lane++) {
                    next[i][lane] += offsets[current[lane]][i];
                }
            }
        }

        private void drawStates(Step step, int lanes) {
            int regimes = parameters.regimes();
            int[] drawn = new int[lanes];
            if (step.number() == 0) {
                double[] first = firstState(step.start());
                Arrays.setAll(drawn, lane -> MarkovChain.pick(first, random.nextDouble()));
            } else {
                int[] before = states.get(step.number() - 1);
                Arrays.setAll(
                        drawn,
                        lane -> (before[lane] * regimes
                                        + (frozen
                                                ? before[lane] % regimes
                                                : MarkovChain.pick(
                                                        chances[before[lane] % regimes], random.nextDouble())))
                                % offsets.length);
            }
            double[][] inRegime = new double[regimes][lanes];
            for (int lane = 0; lane < lanes; lane++) {
                inRegime[drawn[lane] % regimes][lane] = 1;
            }
            states.add(drawn);
            indicators.add(inRegime);
        }

        private double[] firstState(Start from) {
            int date = from.origin() - history.initialRows();
            double[] forecast = date < 0
                    ? parameters.initial()
                    : Algebra.times(
                                    Matrix.of(1, offsets.length, (only, state) -> filter.filtered()[state][date]),
                                    stateTransition)
                            .toArray();
            if (from.regime() == OWN_REGIME) {
                return forecast;
            }
            double[] given = new double[forecast.length];
            for (int state = 0; state < forecast.length; state++) {
                given[state - state % parameters.regimes() + from.regime()] += forecast[state];
            }
            return given;
        }
    }
}
