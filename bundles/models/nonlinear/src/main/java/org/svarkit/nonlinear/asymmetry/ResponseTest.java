package org.svarkit.nonlinear.asymmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.draws.Resampler;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.resampling.ErrorDraws;
import org.svarkit.numerics.simulation.DrawContext;
import org.svarkit.numerics.simulation.Histories;
import org.svarkit.numerics.simulation.Impulse;
import org.svarkit.numerics.simulation.MonteCarlo;
import org.svarkit.numerics.simulation.Refits;
import org.svarkit.numerics.simulation.ShockPool;
import org.svarkit.numerics.statistics.PValues;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * The options and the work of Wald tests on simulated responses (Kilian and Lütkepohl 2017, sections 18.9.4 to 18.9.6).
 * The covariance comes from a bootstrap of the nonlinear model, and all draws share their simulated shocks.
 */
record ResponseTest(
        @Option("The shock. Default: the first.") Optional<String> shock,

        @Option(value = "Its sizes, in standard deviations.", byDefault = "[1, 2]")
        List<Double> sizes,

        @Option(
                value = "The last horizon tested. The χ² distribution is poor beyond the number of lags.",
                byDefault = "4",
                min = 0,
                max = 100)
        int horizon,

        @Option(value = Histories.OPTION, byDefault = "[\"all\"]")
        List<Either<String, Integer>> histories,

        @Option(
                value = "Variables whose responses are summed over the horizons.",
                byDefault = "[]",
                refers = Option.Refers.VARIABLE)
        List<String> cumulate,

        @Option(
                value = "The bootstrap draws for the covariance; as many again come from a symmetric model.",
                byDefault = "500",
                min = 50,
                max = 1_000_000)
        int draws,

        @Option(
                value = "The paths simulated from each history. Default: enough for 2,000 in all.",
                min = MonteCarlo.FEWEST_PATHS,
                max = 10_000_000)
        Optional<Integer> paths) {
    /** A gap below this share of its variable's standard deviation is zero. */
    private static final double ROUNDING = 1e-9;

    private static final double FAMILY_LEVEL = 0.05;

    /** What is zero under the hypothesis, as [variable][size][horizon]. */
    @FunctionalInterface
    interface Gaps {
        /** @param responses of the model to shocks of the given sizes, in the same layout */
        double[] of(NonlinearModel model, int shock, Function<List<Double>, double[]> responses);
    }

    ResponseTest {
        if (sizes.isEmpty() || sizes.contains(0.0) || Set.copyOf(sizes).size() < sizes.size()) {
            throw new InputException("sizes", "list at least one size other than 0, and each once.");
        }
        if (draws < 10 * (horizon + 1)) {
            throw new InputException(
                    "draws",
                    "the covariance of " + (horizon + 1) + " horizons needs at least " + 10 * (horizon + 1)
                            + " draws.");
        }
    }

    Findings run(NonlinearModel estimate, Gaps gaps, String hypothesis, RunContext context) {
        if (estimate.shocks().isEmpty() || estimate.facet(Posterior.class).isPresent()) {
            throw new InputException(
                    "this test bootstraps the responses to structural shocks, so the model must have such shocks and not be Bayesian. For a Bayesian one compare responses of opposite 'sizes' under 'posterior'.");
        }
        int column =
                Names.indexOf("shock", "shock", shock.orElse(estimate.shocks().get(0)), estimate.shocks());
        int[] cumulated = Names.indicesOf("cumulate", "variable", cumulate, estimate.variables());
        List<Histories> sets = Histories.of(estimate, histories);
        long seed = context.random().nextLong();
        BiFunction<NonlinearModel, RunContext, double[]> all = (model, own) -> sets.stream()
                .flatMapToDouble(set -> Arrays.stream(gaps.of(
                        model,
                        column,
                        given -> new MonteCarlo(model, estimate.sample(), horizon + 1, false, cumulated)
                                .differences(
                                        set,
                                        given.stream()
                                                .map(size -> Impulse.of(
                                                        column,
                                                        model.shockHistory().columns(),
                                                        size,
                                                        false))
                                                .toList(),
                                        MonteCarlo.Moment.MEAN,
                                        paths.orElse(MonteCarlo.pathsFor(2000, set)),
                                        seed,
                                        own)
                                .values())))
                .toArray();
        double[] observed = all.apply(estimate, context);
        Arrays.setAll(
                observed,
                cell -> Math.abs(observed[cell]) < ROUNDING * standardDeviation(estimate.sample(), cell)
                        ? 0
                        : observed[cell]);
        NonlinearRefit refit = Refits.of(estimate, context);
        Matrix errors = Algebra.centred(Stacks.rows(
                context.resampler()
                        .draws(
                                draws,
                                DrawContext.each(
                                        context,
                                        (random, own) ->
                                                all.apply(refit.fit(ShockPool.replicate(estimate, random), own), own))),
                observed.length));
        Function<RandomGenerator, Sample> symmetric = symmetricSamples(estimate);
        Matrix underHypothesis = Stacks.rows(
                context.resampler()
                        .draws(
                                draws,
                                DrawContext.each(
                                        context,
                                        (random, own) -> all.apply(
                                                refit.fit(
                                                        symmetric.apply(new SplittableRandom(random.nextLong())), own),
                                                own))),
                observed.length);
        Axis[] axes = {
            new Axis("history", sets.stream().map(Histories::name).toList()),
            new Axis("variable", estimate.variables()),
            new Axis("size", sizes.stream().map(Impulse::label).toList())
        };
        return tests(observed, errors, underHypothesis, estimate.sample(), axes, hypothesis)
                .with(
                        "gaps",
                        LabelledArray.of(observed, axes[0], axes[1], axes[2], Axis.range("horizon", 0, horizon))
                                .shownAs(Chart.COMPARED_LINES, "What is zero if " + hypothesis));
    }

    /**
     * The test of gaps that have the covariance of these centred draws. A gap that is zero by construction, as on a linear
     * equation's impact, is not counted.
     */
    private static Function<double[], TestStatistic> wald(Matrix errors, double scale) {
        Subspaces.Directions directions = Subspaces.of(Algebra.scaled(1 / Math.sqrt(errors.rows() - 1.0), errors));
        int rank = directions.rank(ROUNDING * scale);
        Matrix whitening = Matrix.of(
                errors.columns(),
                rank,
                (h, j) -> directions.vectors().get(h, j) / directions.values()[j]);
        return gaps -> rank == 0
                ? new TestStatistic(Double.NaN, 0, Double.NaN)
                : TestStatistic.chiSquare(
                        Math.pow(
                                Subspaces.length(Algebra.times(Matrix.ofRows(gaps), whitening)
                                        .toArray()),
                                2),
                        rank);
    }

    /** The standard deviation of the variable that a cell of the gaps [history, variable, size, horizon] belongs to. */
    private double standardDeviation(Sample sample, int cell) {
        int variable = cell / (horizon + 1) / sizes.size() % sample.variables().size();
        return Subspaces.length(Algebra.centred(Stacks.columns(sample.values(), variable))
                        .toArray())
                / Math.sqrt(sample.dates().size());
    }

    /** From the model without its net increases, or else from the linear VAR with its lags. */
    private static Function<RandomGenerator, Sample> symmetricSamples(NonlinearModel estimate) {
        if (estimate instanceof AsymmetricModel asymmetric) {
            NonlinearModel restricted = asymmetric.symmetric();
            return random -> ShockPool.replicate(restricted, random);
        }
        Sample sample = estimate.sample();
        int lags = estimate.details()
                .find("lags")
                .map(count -> ((Number) count).intValue())
                .orElse(sample.initialRows());
        LinearModel linear = LagRegression.of(sample, lags).model(sample.fittedRows());
        Resampler.Scheme errors = ErrorDraws.independent(linear, true).startingAs(sample);
        return random -> linear.simulate(errors.draw(random));
    }

    /**
     * The least p-value in each sample of a symmetric model gives p-values that allow for having looked at every test in
     * the table (section 18.9.8). Those samples share one covariance, their own, in place of a bootstrap in each.
     */
    private Findings tests(
            double[] observed, Matrix errors, Matrix underHypothesis, Sample sample, Axis[] axes, String hypothesis) {
        int steps = horizon + 1;
        List<TestStatistic> tests = new ArrayList<>();
        double[] least = new double[underHypothesis.rows()];
        Arrays.fill(least, 1);
        for (int first = 0; first < observed.length; first += steps) {
            Matrix own = errors.block(0, first, errors.rows(), steps);
            Matrix symmetric = underHypothesis.block(0, first, least.length, steps);
            double scale = standardDeviation(sample, first);
            Function<double[], TestStatistic> test = wald(own, scale);
            Function<double[], TestStatistic> inDraw = wald(Algebra.centred(symmetric), scale);
            tests.add(test.apply(Arrays.copyOfRange(observed, first, first + steps)));
            for (int draw = 0; draw < least.length; draw++) {
                double pValue = inDraw.apply(symmetric.row(draw)).pValue();
                least[draw] = Double.isNaN(pValue) ? least[draw] : Math.min(least[draw], pValue);
            }
        }
        if (tests.stream().allMatch(test -> test.degreesOfFreedom() == 0)) {
            throw new InputException("in this model " + hypothesis
                    + " by construction, so there is nothing to test. Use a model such as asymmetric-var.");
        }
        double[] negated = Arrays.stream(least).map(value -> -value).toArray();
        double[] adjusted = tests.stream()
                .mapToDouble(
                        test -> Double.isNaN(test.pValue()) ? Double.NaN : PValues.simulated(-test.pValue(), negated))
                .toArray();
        long rejected =
                Arrays.stream(adjusted).filter(value -> value < FAMILY_LEVEL).count();
        return Findings.EMPTY
                .with(
                        "verdict",
                        rejected + " of "
                                + Arrays.stream(adjusted)
                                        .filter(Double::isFinite)
                                        .count() + " tests reject that " + hypothesis
                                + ", at 5% for all of them together.")
                .with("tests", TestStatistic.table("Wald tests that " + hypothesis, tests, axes))
                .with(
                        "family_p_values",
                        LabelledArray.of(adjusted, axes)
                                .shownAs(Chart.TABLE, "P-values that allow for the number of tests"))
                .with("draws", errors.rows());
    }
}
