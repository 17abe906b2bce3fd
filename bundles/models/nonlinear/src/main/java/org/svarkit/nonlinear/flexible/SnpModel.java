package org.svarkit.nonlinear.flexible;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.analysis.integration.gauss.GaussIntegrator;
import org.hipparchus.analysis.integration.gauss.GaussIntegratorFactory;
import org.svarkit.api.Matrix;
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
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LinearStep;

/**
 * A fitted SNP model. Its shocks are the z of the sample, which need not have mean 0 and variance 1, standardised.
 *
 * @param centres and {@code deviations} take the shocks back to z
 */
record SnpModel(
        SnpLikelihood likelihood,
        double[] point,
        double[] centres,
        double[] deviations,
        Matrix shockHistory,
        Findings details)
        implements LaneModel, NonlinearRefit, Density {

    static SnpModel of(SnpLikelihood likelihood, double[] point, Findings details) {
        Sample sample = likelihood.linear.sample();
        double[][] errors = errors(likelihood, point, sample);
        Matrix arch = likelihood.arch(point);
        Matrix z = Matrix.of(
                sample.fittedRows(),
                errors.length,
                (t, k) -> errors[k][t] / SnpLikelihood.scale(arch, k, lag -> lag > t ? 0 : errors[k][t - lag]));
        double[] centres = Algebra.columnMeans(z);
        double[] deviations = IntStream.range(0, errors.length)
                .mapToDouble(k -> Features.deviation(z.column(k)))
                .toArray();
        Axis variables = new Axis("variable", sample.variables());
        Axis shocks = new Axis("shock", sample.variables());
        return new SnpModel(
                likelihood,
                point,
                centres,
                deviations,
                Matrix.of(z.rows(), z.columns(), (t, k) -> (z.get(t, k) - centres[k]) / deviations[k]),
                details.with(
                                "coefficients",
                                LabelledArray.of(
                                                likelihood.coefficients(point),
                                                new Axis("equation", sample.variables()),
                                                new Axis(
                                                        "regressor",
                                                        Coefficients.names(sample, likelihood.linear.lags())))
                                        .shownAs(Chart.TABLE, "Coefficients of the location"))
                        .with(
                                "scale",
                                LabelledArray.of(likelihood.impact(point), variables, shocks)
                                        .shownAs(Chart.TABLE, "Scale"))
                        .with(
                                "arch",
                                LabelledArray.of(arch, shocks, Axis.range("lag", 1, arch.columns()))
                                        .shownAs(Chart.TABLE, "ARCH weights"))
                        .with(
                                "polynomial",
                                LabelledArray.of(
                                                likelihood.shape(point),
                                                new Axis(
                                                        "powers",
                                                        likelihood.polynomial.powers().stream()
                                                                .map(Arrays::toString)
                                                                .toList()))
                                        .shownAs(Chart.TABLE, "Coefficients of the orthonormal Hermite products")));
    }

    /** e, [shock][date]. */
    private static double[][] errors(SnpLikelihood likelihood, double[] point, Sample sample) {
        Matrix residuals = Algebra.minus(
                LagRegression.rawTargets(sample),
                Algebra.times(
                        LagRegression.rawRegressors(sample, likelihood.linear.lags()),
                        likelihood.coefficients(point).transpose()));
        return Dense.rows(new Cholesky(likelihood.impact(point)).whiten(residuals.transpose()));
    }

    @Override
    public Sample sample() {
        return likelihood.linear.sample();
    }

    @Override
    public List<String> shocks() {
        return variables();
    }

    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        SnpLikelihood own = new SnpLikelihood(
                likelihood.options, likelihood.options.dynamics().linear(other, context));
        return of(
                own,
                Starts.run(1, context, "", (start, random) -> QuasiNewton.maximise(own::at, point, QuasiNewton.ROUGH))
                        .best()
                        .point(),
                Findings.EMPTY);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        LinearStep linear =
                new LinearStep(likelihood.coefficients(point), history.terms().size(), likelihood.impact(point));
        Matrix arch = likelihood.arch(point);
        double[][] known = errors(likelihood, point, history);
        return new LagSimulator(history, likelihood.linear.lags()) {
            private final List<double[][]> simulated = new ArrayList<>();

            @Override
            protected void advance(Step step, double[][] next) {
                if (step.number() == 0) {
                    simulated.clear();
                }
                int date = step.row() - history.initialRows();
                double[][] errors = Dense.rows(Matrix.of(
                        next.length,
                        next[0].length,
                        (k, lane) -> (centres[k] + deviations[k] * step.shocks()[k][lane])
                                * SnpLikelihood.scale(
                                        arch,
                                        k,
                                        lag -> lag <= step.number()
                                                ? simulated.get(step.number() - lag)[k][lane]
                                                : lag > date ? 0 : known[k][date - lag])));
                simulated.add(errors);
                linear.apply(step.terms(), step.lags(), errors, next);
            }
        };
    }

    @Override
    public Predictive at(int row) {
        Sample sample = sample();
        int size = centres.length;
        int date = row - sample.initialRows();
        double[][] known = errors(likelihood, point, sample);
        Matrix arch = likelihood.arch(point);
        Matrix scale = likelihood.impact(point);
        Cholesky factor = new Cholesky(Matrix.of(
                size,
                size,
                (i, k) ->
                        scale.get(i, k) * SnpLikelihood.scale(arch, k, lag -> lag > date ? 0 : known[k][date - lag])));
        Matrix location = Algebra.times(
                likelihood.coefficients(point),
                Stacks.above(
                        Stacks.column(LagSimulator.terms(sample, row)),
                        Stacks.column(Matrix.of(
                                        likelihood.linear.lags(),
                                        size,
                                        (lag, variable) -> sample.values().get(row - 1 - lag, variable))
                                .toArray())));
        double[] shape = likelihood.shape(point);
        GaussIntegrator rule = new GaussIntegratorFactory().hermite(likelihood.polynomial.degree() + 1);
        return new Predictive() {
            @Override
            public double joint(double[] values) {
                double[] z = factor.whiten(Algebra.minus(Stacks.column(values), location))
                        .toArray();
                return Arrays.stream(z)
                                .map(Kernel.GAUSSIAN::at)
                                .reduce(likelihood.polynomial.ratio(shape, z), (a, b) -> a * b)
                        / Math.exp(factor.logDeterminant() / 2);
            }

            /** Gauss-Hermite quadrature over the directions of z that leave the variable alone is exact for ψ². */
            @Override
            public double marginal(int variable, double value) {
                double deviation = Subspaces.length(factor.lower().row(variable));
                double along = (value - location.get(variable, 0)) / deviation;
                Matrix direction = Algebra.scaled(
                        1 / deviation, Stacks.column(factor.lower().row(variable)));
                return mean(
                                Algebra.scaled(along, direction).toArray(),
                                Dense.rows(Subspaces.complement(direction).transpose()),
                                0)
                        * Kernel.GAUSSIAN.at(along)
                        / deviation;
            }

            private double mean(double[] z, double[][] directions, int next) {
                return next == directions.length
                        ? likelihood.polynomial.ratio(shape, z)
                        : rule.integrate(node -> {
                                    double[] moved = z.clone();
                                    Lanes.add(Math.sqrt(2) * node, directions[next], moved);
                                    return mean(moved, directions, next + 1);
                                })
                                / Math.sqrt(Math.PI);
            }
        };
    }
}
