package org.svarkit.regimes.bayesian;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regimes.HamiltonFilter;
import org.svarkit.numerics.regimes.MarkovChain;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.sampling.NormalWishart;
import org.svarkit.numerics.sampling.Summaries;
import org.svarkit.numerics.sampling.Variates;
import org.svarkit.numerics.simulation.Lanes;

/**
 * The Gibbs sampler of a Markov-switching VAR. A state holds the transition matrix; each regime's coefficients and Σ;
 * each date's regime; and 1 if the sweep had to renumber the regimes. The prior treats all regimes alike, so renumbering
 * a draw is valid.
 */
final class SwitchingChain implements Posterior.Gibbs {
    /** Renumbering in a larger share of the sweeps means that the rule does not tell the regimes apart. */
    private static final double MANY_SWITCHES = 0.02;

    private final Sample sample;
    private final NormalWishart prior;
    private final SwitchingBayesianVar.Options options;
    private final SwitchingParts parts;
    private final RegimePrior regimePrior;
    private final double[][] rows;
    private final double[] typical;
    private final int regimes;
    private final int size;
    private final int count;
    private final int path;

    SwitchingChain(Sample sample, NormalWishart prior, SwitchingBayesianVar.Options options) {
        this.sample = sample;
        this.prior = prior;
        this.options = options;
        rows = NormalWishart.rows(sample, options.lags());
        regimes = options.regimes();
        size = prior.size();
        count = prior.regressors();
        typical = Arrays.copyOf(Algebra.columnMeans(Matrix.ofRows(rows)), count);
        path = at(regimes);
        parts = SwitchingParts.of(options, sample);
        regimePrior = parts.everything()
                ? new RegimePrior.Conjugate(prior, sample)
                : new SharingPrior(prior, parts, regimes, sample);
    }

    SwitchingParts parts() {
        return parts;
    }

    Sample sample() {
        return sample;
    }

    List<String> names() {
        return IntStream.rangeClosed(1, regimes)
                .mapToObj(regime -> "regime " + regime)
                .toList();
    }

    private int at(int regime) {
        return regimes * regimes + regime * size * (count + size);
    }

    Matrix transition(double[] state) {
        return Matrix.adopt(regimes, regimes, Arrays.copyOf(state, regimes * regimes));
    }

    LinearModel regime(double[] state, int regime) {
        return Coefficients.model(
                sample,
                Dense.rows(state, at(regime), size, count),
                new LinearModel.Covariance(covariance(state, regime), rows.length, count));
    }

    private Matrix covariance(double[] state, int regime) {
        return Matrix.adopt(size, size, Arrays.copyOfRange(state, at(regime) + size * count, at(regime + 1)));
    }

    private List<Matrix> covariances(double[] state) {
        return IntStream.range(0, regimes).mapToObj(m -> covariance(state, m)).toList();
    }

    private List<double[][]> rowsByRegime(double[] state) {
        return IntStream.range(0, regimes)
                .mapToObj(m -> IntStream.range(0, rows.length)
                        .filter(t -> state[path + t] == m)
                        .mapToObj(t -> rows[t])
                        .toArray(double[][]::new))
                .toList();
    }

    HamiltonFilter filter(double[] state) {
        double[][] logDensities = new double[regimes][rows.length];
        for (int m = 0; m < regimes; m++) {
            LinearModel model = regime(state, m);
            Cholesky factor = Cholesky.ofResiduals(model.covariance());
            Matrix whitened = factor.whiten(model.rawResiduals().transpose());
            double constant = factor.logDeterminant() + size * Math.log(2 * Math.PI);
            Arrays.setAll(
                    logDensities[m], t -> -(constant + Subspaces.dot(whitened.column(t), whitened.column(t))) / 2);
        }
        double[] equal = new double[regimes];
        Arrays.fill(equal, 1.0 / regimes);
        return HamiltonFilter.of(logDensities, transition(state), equal);
    }

    /** Dates are dealt to the regimes by the size of nearby residuals, or by the ordering variable, with noise. */
    @Override
    public double[] start(RandomGenerator random) {
        LinearModel pooled = prior.updated(rows, rows.length).draw(sample, random);
        Matrix whitened = Cholesky.ofResiduals(pooled.covariance())
                .whiten(pooled.rawResiduals().transpose());
        double[] scores = IntStream.range(0, rows.length)
                .mapToDouble(date -> IntStream.range(Math.max(0, date - 2), Math.min(rows.length, date + 3))
                        .mapToDouble(t -> parts.ordering().isPresent()
                                ? rows[t][count + parts.ordering().getAsInt()]
                                : Subspaces.length(whitened.column(t)))
                        .average()
                        .orElseThrow())
                .toArray();
        double[] sorted = Arrays.stream(scores).sorted().toArray();
        double[] state = new double[path + rows.length + 1];
        for (int t = 0; t < rows.length; t++) {
            state[path + t] = random.nextDouble() < 0.2
                    ? random.nextInt(regimes)
                    : Arrays.binarySearch(sorted, scores[t]) * regimes / rows.length;
        }
        drawParameters(state, Collections.nCopies(regimes, pooled.covariance()), random);
        return state;
    }

    @Override
    public BiConsumer<double[], RandomGenerator> sweeper() {
        return (state, random) -> {
            drawPath(state, random);
            drawParameters(state, covariances(state), random);
        };
    }

    /** Filters forward, and samples backward. */
    private void drawPath(double[] state, RandomGenerator random) {
        double[][] filtered = filter(state).filtered();
        double[] chances = new double[regimes];
        for (int t = rows.length - 1; t >= 0; t--) {
            for (int m = 0; m < regimes; m++) {
                chances[m] =
                        filtered[m][t] * (t == rows.length - 1 ? 1 : state[m * regimes + (int) state[path + t + 1]]);
            }
            state[path + t] = MarkovChain.pick(chances, Lanes.sum(chances) * random.nextDouble());
        }
    }

    private void drawParameters(double[] state, List<Matrix> covariances, RandomGenerator random) {
        List<LinearModel> models = regimePrior.draw(rowsByRegime(state), covariances, random);
        double[] keys = models.stream()
                .mapToDouble(model -> parts.orderKey(model, typical))
                .toArray();
        List<Integer> order = IntStream.range(0, regimes)
                .boxed()
                .sorted(Comparator.comparingDouble(m -> keys[m]))
                .toList();
        state[state.length - 1] = IntStream.range(0, regimes).allMatch(m -> order.get(m) == m) ? 0 : 1;
        double[][] weights = Dense.rows(priorWeights());
        for (int t = 0; t < rows.length; t++) {
            state[path + t] = order.indexOf((int) state[path + t]);
            if (t > 0) {
                weights[(int) state[path + t - 1]][(int) state[path + t]]++;
            }
        }
        for (int m = 0; m < regimes; m++) {
            LinearModel model = models.get(order.get(m));
            System.arraycopy(Variates.dirichlet(weights[m], random), 0, state, m * regimes, regimes);
            Dense.store(
                    new double[][] {
                        Coefficients.of(model).toArray(), model.covariance().toArray()
                    },
                    state,
                    at(m));
        }
    }

    private Matrix priorWeights() {
        return Matrix.of(
                regimes,
                regimes,
                (i, j) -> i == j ? (regimes - 1) * options.persistence() / (1 - options.persistence()) : 1);
    }

    private Findings evidence(List<double[]> states, RunContext context) {
        if (regimes > SwitchingEvidence.MOST_REGIMES) {
            return Findings.EMPTY;
        }
        double[] centre = new double[path];
        states.forEach(state -> Dense.add(centre, 1.0 / states.size(), state, 0, path));
        List<int[]> paths = states.stream()
                .map(state -> IntStream.range(0, rows.length)
                        .map(t -> (int) state[path + t])
                        .toArray())
                .toList();
        Matrix usual = Algebra.scaled(
                1.0 / regimes,
                covariances(centre).stream().reduce(Algebra::plus).orElseThrow());
        double[] givenPath = new double[states.size()];
        context.inParallel(
                givenPath.length,
                i -> givenPath[i] =
                        regimePrior.logEvidence(rowsByRegime(states.get(i)), covariances(states.get(i)), usual));
        return Findings.EMPTY.with(
                "log_marginal_likelihood",
                new SwitchingEvidence(priorWeights())
                        .logMarginalLikelihood(paths, givenPath, filter(centre), transition(centre)));
    }

    @Override
    public int usualThinning() {
        return 2;
    }

    @Override
    public String name(int cell) {
        List<String> variables = sample.variables();
        if (cell < at(0)) {
            return "transition from regime " + (1 + cell / regimes) + " to " + (1 + cell % regimes);
        } else if (cell >= path) {
            return cell < path + rows.length
                    ? "the regime in " + sample.fittedDates().get(cell - path)
                    : "renumbering";
        }
        int regime = (cell - at(0)) / (at(1) - at(0));
        int own = cell - at(regime);
        int rest = own - size * count;
        return (rest < 0
                        ? Coefficients.names(sample, options.lags()).get(own % count) + " in "
                                + variables.get(own / count)
                        : "covariance of " + variables.get(rest / size) + " and " + variables.get(rest % size))
                + ", regime " + (regime + 1);
    }

    @Override
    public Findings summary(List<double[]> states, List<Double> levels, RunContext context) {
        double[][] shares = new double[regimes][rows.length];
        for (double[] state : states) {
            for (int t = 0; t < rows.length; t++) {
                shares[(int) state[path + t]][t] += 1.0 / states.size();
            }
        }
        double renumbered = states.stream()
                .mapToDouble(state -> state[state.length - 1])
                .average()
                .orElseThrow();
        if (renumbered > MANY_SWITCHES) {
            context.warn(
                    "label-switching",
                    "The regimes changed places in " + Math.round(100 * renumbered)
                            + "% of the sweeps, so results by regime mix them. Set 'order_by' to what tells them apart, or use fewer regimes.");
        }
        for (int m = 0; m < regimes; m++) {
            if (Lanes.sum(shares[m]) < parts.ownCoefficients() + (parts.covariance() ? size : 0)) {
                context.warn(
                        "small-regime",
                        "Regime " + (m + 1) + " holds about " + Math.round(Lanes.sum(shares[m]))
                                + " dates, too few for what switches, so its results are mostly the prior's. Use fewer regimes or lags.");
            }
        }
        Axis names = new Axis("regime", names());
        Axis equations = new Axis("equation", sample.variables());
        return evidence(states, context)
                .with("renumbered_share", renumbered)
                .with(
                        "smoothed_probabilities",
                        LabelledArray.of(Matrix.ofRows(shares), names, Axis.dates(sample.fittedDates()))
                                .shownAs(Chart.PROBABILITIES, "Probability of each regime, given all data"))
                .with(
                        "transition",
                        Summaries.medians(
                                        states,
                                        (state, cell) -> state[cell],
                                        levels,
                                        new Axis("from", names()),
                                        new Axis("to", names()))
                                .shownAs(Chart.TABLE, "Transition probabilities"))
                .with(
                        "coefficients",
                        Summaries.medians(
                                        states,
                                        (state, cell) -> state[at(cell / (size * count)) + cell % (size * count)],
                                        levels,
                                        names,
                                        equations,
                                        new Axis("regressor", Coefficients.names(sample, options.lags())))
                                .shownAs(Chart.TABLE, "Coefficients of each regime"))
                .with(
                        "covariance",
                        Summaries.medians(
                                        states,
                                        (state, cell) ->
                                                state[at(cell / (size * size)) + size * count + cell % (size * size)],
                                        levels,
                                        names,
                                        equations,
                                        new Axis("variable", sample.variables()))
                                .shownAs(Chart.TABLE, "Residual covariance of each regime"));
    }
}
