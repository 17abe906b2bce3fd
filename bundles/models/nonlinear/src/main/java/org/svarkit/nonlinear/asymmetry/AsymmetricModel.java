package org.svarkit.nonlinear.asymmetry;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.run.Step;
import org.svarkit.common.nonlinear.InformationCriteria;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.statistics.TestStatistic;

/**
 * The model by least squares, one equation at a time. Each equation weighs the same inputs: the terms, the lags, the
 * relation, the current variables, the net increase at lags 0 to p, and its own shock.
 *
 * @param weights [equation][input]
 */
record AsymmetricModel(
        AsymmetricVar.Options options, Sample sample, double[][] weights, Matrix shockHistory, Findings details)
        implements LaneModel, NonlinearRefit {
    private static final int FEW_INCREASES = 10;

    /** Where the inputs stand. */
    record Places(int terms, int relation, int current, int increases, int shock) {

        static Places of(AsymmetricVar.Options options, Sample sample) {
            int size = sample.variables().size();
            int relation = sample.terms().size() + size * options.dynamics().lags();
            return new Places(
                    sample.terms().size(),
                    relation,
                    relation + 1,
                    relation + 1 + size,
                    relation + size + options.dynamics().lags() + 2);
        }
    }

    static AsymmetricModel of(AsymmetricVar.Options options, Sample sample, RunContext context) {
        long positive = IntStream.range(sample.initialRows(), sample.dates().size())
                .filter(row -> increase(sample, row, options.span()) > 0)
                .count();
        AsymmetricModel model = fitted(options, sample, true, !context.isDraw());
        if (positive < FEW_INCREASES + options.dynamics().lags()) {
            context.warn(
                    "small-regime",
                    "Only " + positive
                            + " dates have a net increase, so a few episodes determine the asymmetry. Consider a shorter span.");
        }

        return model;
    }

    /** The same model without the net increases. */
    AsymmetricModel symmetric() {
        return fitted(options, sample, false, false);
    }

    private static AsymmetricModel fitted(
            AsymmetricVar.Options options, Sample sample, boolean asymmetric, boolean reported) {
        int size = sample.variables().size();
        int dates = sample.fittedRows();
        int lags = options.dynamics().lags();
        Places places = Places.of(options, sample);
        Matrix targets = LagRegression.rawTargets(sample);
        double[] relation = relation(options, sample);
        Matrix increases = Matrix.of(
                dates, lags + 1, (t, lag) -> increase(sample, sample.initialRows() + t - lag, options.span()));
        Matrix inputs = Stacks.beside(
                LagRegression.rawRegressors(sample, lags),
                Matrix.of(dates, 1, (t, only) -> relation[sample.initialRows() + t - 1]),
                targets,
                increases);
        // A few rows with the same cross products, so that the dates are passed once and not for each equation.
        Matrix factor = LeastSquares.of(inputs, Matrix.zeros(dates, 0)).factor();
        double[][] weights = new double[size][places.shock() + 1];
        double[][] shocks = new double[size][];
        Map<String, TestStatistic> tests = new LinkedHashMap<>();
        int parameters = size;
        for (int i = 0; i < size; i++) {
            int equation = i;
            int[] used = IntStream.range(0, places.shock())
                    .filter(j -> j < places.terms()
                            || ((equation > 0 || !options.observedShock())
                                    && (j < places.relation()
                                            || (j == places.relation()
                                                    ? options.relation().isPresent()
                                                    : j < places.increases()
                                                            ? j - places.current() < equation
                                                            : asymmetric && equation > 0))))
                    .toArray();
            LeastSquares fit =
                    LeastSquares.of(Stacks.columns(factor, used), Stacks.columns(factor, places.current() + i));
            if (!fit.hasFullRank()) {
                throw new NoSolutionException(
                        "The net increase of '" + sample.variables().get(0)
                                + "' is collinear with the other regressors. That variable must be a change which is sometimes negative and sometimes reaches a new peak.");
            }
            double[] coefficients = fit.coefficients().toArray();
            IntStream.range(0, used.length).forEach(j -> weights[equation][used[j]] = coefficients[j]);
            double squares = fit.residualCrossProduct().get(0, 0);
            weights[i][places.shock()] = Math.sqrt(squares / dates);
            shocks[i] = Algebra.scaled(
                            1 / weights[i][places.shock()],
                            Algebra.minus(
                                    Stacks.columns(targets, i),
                                    Algebra.times(inputs, Stacks.column(Arrays.copyOf(weights[i], inputs.columns())))))
                    .toArray();
            parameters += used.length;
            if (reported && i > 0) {
                tests.put(
                        sample.variables().get(i),
                        TestStatistic.chiSquare(
                                (fit.residualCrossProduct(used.length - lags - 1)
                                                                .get(0, 0)
                                                        / squares
                                                - 1)
                                        * (dates - used.length),
                                lags + 1));
            }
        }
        return new AsymmetricModel(
                options,
                sample,
                weights,
                Matrix.ofRows(shocks).transpose(),
                reported ? report(options, sample, weights, parameters, tests) : Findings.EMPTY);
    }

    private static Findings report(
            AsymmetricVar.Options options,
            Sample sample,
            double[][] weights,
            int parameters,
            Map<String, TestStatistic> tests) {
        int lags = options.dynamics().lags();
        List<String> names = new ArrayList<>(Coefficients.names(sample, lags));
        names.add("relation(-1)");
        names.addAll(sample.variables());
        IntStream.rangeClosed(0, lags).forEach(lag -> names.add("net increase" + (lag == 0 ? "" : "(-" + lag + ")")));
        names.add("own shock");
        Map<String, TestStatistic> all = new LinkedHashMap<>(tests);
        if (tests.size() > 1) {
            all.put(
                    "all equations",
                    TestStatistic.chiSquare(
                            tests.values().stream()
                                    .mapToDouble(TestStatistic::statistic)
                                    .sum(),
                            tests.size() * (lags + 1.0)));
        }
        double logLikelihood = -sample.fittedRows()
                * Arrays.stream(weights)
                        .mapToDouble(row -> (1 + Math.log(2 * Math.PI)) / 2 + Math.log(row[row.length - 1]))
                        .sum();
        return InformationCriteria.of(logLikelihood, parameters, sample.fittedRows())
                .with("lags", lags)
                .with(
                        "coefficients",
                        LabelledArray.of(
                                        Matrix.ofRows(weights),
                                        new Axis("equation", sample.variables()),
                                        new Axis("regressor", names))
                                .shownAs(Chart.TABLE, "Coefficients of the structural equations"))
                .with(
                        "slope_tests",
                        TestStatistic.table(
                                "Wald tests that the net increase has no coefficients; they say little about the responses",
                                all));
    }

    static double increase(Sample sample, int row, int span) {
        return NetIncrease.ofChanges(lag -> sample.values().get(row - lag, 0), span);
    }

    /** At each row, up to a constant. */
    private static double[] relation(AsymmetricVar.Options options, Sample sample) {
        double[] sums = Algebra.times(sample.values(), Stacks.column(relationWeights(options)))
                .toArray();
        Paths.cumulate(sums, 0, sums.length);
        return sums;
    }

    static double[] relationWeights(AsymmetricVar.Options options) {
        return options.relation()
                .map(given -> given.stream().mapToDouble(weight -> weight).toArray())
                .orElse(new double[options.dynamics().variables().size()]);
    }

    @Override
    public List<String> shocks() {
        return options.shocks().orElse(sample.variables());
    }

    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        return of(options, other, context);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        Places places = Places.of(options, sample);
        int size = weights.length;
        int lags = options.dynamics().lags();
        double[] relation = relation(options, history);
        double[] inRelation = relationWeights(options);
        double[][] onInputs = Arrays.stream(weights)
                .map(row -> Arrays.copyOfRange(row, places.terms(), row.length))
                .toArray(double[][]::new);
        return new LagSimulator(history, sample.initialRows()) {
            private final double[][] inputs = new double[places.shock() + 1 - places.terms()][];
            private final int relationAt = places.relation() - places.terms();
            private final int increasesAt = places.increases() - places.terms();

            @Override
            protected void advance(Step step, double[][] next) {
                int lanes = next[0].length;
                if (step.number() == 0) {
                    IntStream.range(relationAt, inputs.length).forEach(j -> inputs[j] = new double[lanes]);
                    Arrays.fill(inputs[relationAt], relation[step.row() - 1]);
                    IntStream.rangeClosed(1, lags)
                            .forEach(lag -> Arrays.fill(
                                    inputs[increasesAt + lag], increase(history, step.row() - lag, options.span())));
                }
                System.arraycopy(step.lags(), 0, inputs, 0, relationAt);
                for (int i = 0; i < size; i++) {
                    inputs[inputs.length - 1] = step.shocks()[i];
                    Lanes.combine(Subspaces.dot(step.terms(), weights[i]), onInputs[i], inputs, next[i]);
                    System.arraycopy(next[i], 0, inputs[relationAt + 1 + i], 0, lanes);
                    if (i == 0) {
                        inputs[increasesAt] = increases(next[0], step.lags());
                    }
                }
                System.arraycopy(inputs, increasesAt, inputs, increasesAt + 1, lags);
                IntStream.range(0, size).forEach(i -> Lanes.add(inRelation[i], next[i], inputs[relationAt]));
            }

            private double[] increases(double[] current, double[][] earlier) {
                double[] sums = current.clone();
                double[] least = current.clone();
                for (int lag = 1; lag < options.span(); lag++) {
                    Lanes.add(1, earlier[(lag - 1) * size], sums);
                    for (int lane = 0; lane < sums.length; lane++) {
                        least[lane] = Math.min(least[lane], sums[lane]);
                    }
                }
                for (int lane = 0; lane < least.length; lane++) {
                    least[lane] = Math.max(0, least[lane]);
                }
                return least;
            }
        };
    }
}
