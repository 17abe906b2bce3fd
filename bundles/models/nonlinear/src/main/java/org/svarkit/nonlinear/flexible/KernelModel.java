package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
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
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Peaks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LocalShocks;

/**
 * A fitted kernel VAR. The scheme sees the linear VAR's coefficients and this model's mean covariance.
 *
 * @param residuals [variable][date]
 * @param inflation the observations over the residual degrees of freedom
 */
record KernelModel(
        Sample sample,
        KernelSmoother smoother,
        double[][] residuals,
        double inflation,
        LocalShocks<?> scheme,
        Regime structure,
        Matrix shockHistory,
        Findings details)
        implements LaneModel, NonlinearRefit, Density {
    private static final double LEAST_LOG = -2.5;
    private static final double MOST_LOG = 4;
    private static final int USUAL_TRIALS = 22;

    static KernelModel of(
            KernelVar.Options options,
            Sample sample,
            LocalShocks<?> scheme,
            List<Regime> estimate,
            RunContext context) {
        LinearModel linear = options.dynamics().linear(sample, context);
        KernelSmoother unit = KernelSmoother.of(options, sample);
        KernelSmoother smoother = unit.with(options.bandwidth().orElseGet(() -> crossValidated(unit, context)));
        Matrix residuals = smoother.residuals(false);
        // A narrow kernel uses up many degrees of freedom, and a unit shock would be too small without them.
        double freedom = smoother.freedom();
        if (!(freedom > 2 * linear.size())) {
            throw new NoSolutionException(
                    "The bandwidth is so small that the fit passes through the data. Use a larger one.");
        }
        Regime structure = Regime.identify(
                        List.of(Regime.linear(
                                sample,
                                Coefficients.of(linear),
                                Algebra.scaled(1 / freedom, Algebra.crossProduct(residuals, residuals)))),
                        scheme,
                        estimate,
                        context)
                .get(0);
        KernelModel plain = new KernelModel(
                sample,
                smoother,
                Dense.rows(residuals.transpose()),
                residuals.rows() / freedom,
                scheme,
                structure,
                residuals,
                Findings.EMPTY);
        Matrix shocks = Matrix.ofRows(IntStream.range(0, residuals.rows())
                .mapToObj(t -> Algebra.solve(
                                plain.impact(smoother.weights(smoother.point(t), -1)), Stacks.column(residuals.row(t)))
                        .orElseThrow()
                        .toArray())
                .toArray(double[][]::new));
        return new KernelModel(
                sample,
                smoother,
                plain.residuals,
                plain.inflation,
                scheme,
                structure,
                shocks,
                context.isDraw() ? Findings.EMPTY : plain.report(context));
    }

    private static double crossValidated(KernelSmoother unit, RunContext context) {
        AtomicInteger trials = new AtomicInteger();
        return Math.exp(Peaks.onInterval(
                log -> {
                    int done = trials.getAndIncrement();
                    if (!context.isDraw()) {
                        context.progress("bandwidths", done, Math.max(USUAL_TRIALS, done + 1));
                    }
                    return InformationCriteria.logLikelihood(
                            unit.with(Math.exp(log)).residuals(true));
                },
                LEAST_LOG,
                MOST_LOG));
    }

    private Findings report(RunContext context) {
        int dates = smoother.dates();
        double neighbours = IntStream.range(0, dates)
                .mapToObj(t -> smoother.weights(smoother.point(t), -1))
                .mapToDouble(weights -> 1 / Subspaces.dot(weights, weights))
                .sorted()
                .toArray()[dates / 2];
        if (neighbours < 10) {
            context.warn(
                    "few-neighbours",
                    "A typical history has only about " + Math.round(neighbours)
                            + " similar dates, so the fit follows the noise. Use a larger bandwidth, or fewer lags or variables.");
        }
        Axis variables = new Axis("variable", sample.variables());
        Axis fitted = Axis.dates(sample.fittedDates());
        Findings findings = Findings.EMPTY
                .with("lags", smoother.options().lags())
                .with("bandwidth", smoother.bandwidth())
                .with("cross_validated_log_likelihood", InformationCriteria.logLikelihood(smoother.residuals(true)))
                .with(
                        "linear_cross_validated_log_likelihood",
                        InformationCriteria.logLikelihood(new KernelSmoother(
                                        new KernelVar.Options(
                                                sample.variables(),
                                                smoother.options().lags(),
                                                KernelVar.Local.LINEAR,
                                                Kernel.GAUSSIAN,
                                                Optional.empty(),
                                                false,
                                                smoother.options().identification()),
                                        smoother.lags(),
                                        smoother.scales(),
                                        smoother.targets(),
                                        1e9)
                                .residuals(true)))
                .withAll(structure.report(scheme))
                .with(
                        "means",
                        LabelledArray.of(
                                        Algebra.minus(Matrix.ofRows(smoother.targets()), Matrix.ofRows(residuals)),
                                        variables,
                                        fitted)
                                .shownAs(Chart.LINES, "Conditional means"))
                .with(
                        "density_of_lags",
                        LabelledArray.of(
                                        IntStream.range(0, dates)
                                                .mapToDouble(t ->
                                                        Lanes.sum(smoother.kernels(smoother.point(t), densityWidth()))
                                                                / dates
                                                                / Arrays.stream(smoother.scales())
                                                                        .reduce(1, (a, b) -> a * b))
                                                .toArray(),
                                        fitted)
                                .shownAs(Chart.LINES, "Joint density of the lags at each date"));
        if (smoother.options().localCovariance()) {
            List<Matrix> impacts = IntStream.range(0, dates)
                    .mapToObj(t -> impact(smoother.weights(smoother.point(t), -1)))
                    .toList();
            findings = findings.with(
                    "standard_deviations",
                    LabelledArray.of(
                                    Matrix.of(
                                            residuals.length,
                                            dates,
                                            (i, t) -> Subspaces.length(
                                                    impacts.get(t).row(i))),
                                    variables,
                                    fitted)
                            .shownAs(Chart.LINES, "Conditional standard deviations"));
        }
        return findings;
    }

    /** One date's worth of the mean covariance keeps the local one positive definite. */
    private Matrix impact(double[] weights) {
        if (!smoother.options().localCovariance()) {
            return structure.impact();
        }
        Matrix mean = structure.model().covariance();
        double share = Subspaces.dot(weights, weights) / (1 + Subspaces.dot(weights, weights));
        Matrix local = Algebra.times(
                Matrix.of(
                        residuals.length,
                        weights.length,
                        (i, t) -> (1 - share) * inflation * weights[t] * residuals[i][t]),
                Matrix.ofRows(residuals).transpose());
        return Algebra.times(
                Cholesky.ofResiduals(Algebra.plus(local, Algebra.scaled(share, mean)))
                        .lower(),
                Cholesky.ofResiduals(mean).whiten(structure.impact()));
    }

    @Override
    public List<String> shocks() {
        return structure.structure().shocks();
    }

    @Override
    public int usualPaths() {
        return 2000;
    }

    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        return of(smoother.options(), other, scheme, List.of(structure), context);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        double[][] ranges = smoother.ranges();
        return new LagSimulator(history, smoother.options().lags()) {
            @Override
            protected void advance(Step step, double[][] next) {
                for (int path = 0; path < next[0].length; path++) {
                    int lane = path;
                    double[] point = smoother.point(j -> step.lags()[j][lane], ranges);
                    double[] weights = smoother.weights(point, -1);
                    double[] mean = smoother.mean(point, weights);
                    Matrix impact = impact(weights);
                    for (int i = 0; i < next.length; i++) {
                        next[i][lane] = mean[i];
                        for (int k = 0; k < next.length; k++) {
                            next[i][lane] += impact.get(i, k) * step.shocks()[k][lane];
                        }
                    }
                }
            }
        };
    }

    /** A bandwidth that suits the mean can be far too wide for a density, so unless it is given Scott's rule is taken. */
    private double densityWidth() {
        return smoother.options()
                .bandwidth()
                .orElse(Math.pow(smoother.dates(), -1.0 / (4 + residuals.length + smoother.scales().length)));
    }

    @Override
    public Predictive at(int row) {
        int size = residuals.length;
        double width = densityWidth();
        double[] weights = smoother.with(width)
                .weights(smoother.point(j -> sample.values().get(row - 1 - j / size, j % size), smoother.ranges()), -1);
        return new Predictive() {
            private double kernel(int variable, int date, double value) {
                double bandwidth = width * smoother.scales()[variable];
                return smoother.options().kernel().at((value - smoother.targets()[variable][date]) / bandwidth)
                        / bandwidth;
            }

            @Override
            public double joint(double[] values) {
                return IntStream.range(0, weights.length)
                        .mapToDouble(t -> IntStream.range(0, size)
                                .mapToDouble(i -> kernel(i, t, values[i]))
                                .reduce(weights[t], (a, b) -> a * b))
                        .sum();
            }

            @Override
            public double marginal(int variable, double value) {
                return IntStream.range(0, weights.length)
                        .mapToDouble(t -> weights[t] * kernel(variable, t, value))
                        .sum();
            }
        };
    }
}
