package org.svarkit.timevarying.garch;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.optimise.Starts;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LinearStep;

/**
 * A fitted GARCH-in-mean model. Its shocks are in units of their conditional standard deviations.
 *
 * @param point where draws start their search
 */
record InMeanModel(
        GarchInMean.Options options,
        Sample sample,
        InMeanParameters parameters,
        double[] point,
        Findings details,
        Matrix shockHistory)
        implements LaneModel, NonlinearRefit {

    InMeanModel(
            GarchInMean.Options options, Sample sample, InMeanParameters parameters, double[] point, Findings details) {
        this(options, sample, parameters, point, details, standardised(parameters.path(sample)));
    }

    private static Matrix standardised(InMeanParameters.Path path) {
        return Matrix.of(
                path.shocks()[0].length, path.shocks().length, (t, k) -> path.shocks()[k][t] / path.deviations()[k][t]);
    }

    @Override
    public List<String> shocks() {
        return options.shocks().orElse(sample.variables());
    }

    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        InMeanLikelihood likelihood =
                new InMeanLikelihood(options, options.dynamics().linear(other, context));
        double[] found = Starts.run(1, context, "", (start, random) -> likelihood.from(point))
                .best()
                .point();
        return new InMeanModel(options, other, likelihood.inDataUnits(found), found, Findings.EMPTY);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        Matrix impact = Algebra.inverse(parameters.equations()).orElseThrow();
        LinearStep linear = new LinearStep(
                Algebra.times(impact, parameters.coefficients()), sample.terms().size(), impact);
        double[][] known = parameters.path(history).deviations();
        int size = known.length;
        return new LagSimulator(history, options.dynamics().lags()) {
            /** [lag][shock][path]. */
            private double[][][] deviations = {};

            @Override
            protected void advance(Step step, double[][] next) {
                int lanes = next[0].length;
                if (step.number() == 0) {
                    deviations = new double[options.inMeanLags() + 1][size][lanes];
                    for (int lag = 0; lag < deviations.length; lag++) {
                        for (int k = 0; k < size; k++) {
                            Arrays.fill(
                                    deviations[lag][k],
                                    known[k][Math.max(0, step.row() - history.initialRows() - lag)]);
                        }
                    }
                }
                double[][] inputs = new double[size][lanes];
                double[][] following = new double[size][lanes];
                for (int k = 0; k < size; k++) {
                    Lanes.addProduct(deviations[0][k], step.shocks()[k], inputs[k]);
                    for (int lane = 0; lane < lanes; lane++) {
                        following[k][lane] = parameters.next(k, inputs[k][lane], deviations[0][k][lane]);
                    }
                }
                for (InMeanParameters.Effect effect : parameters.effects()) {
                    for (int lane = 0; lane < lanes; lane++) {
                        inputs[effect.equation()][lane] += effect.size()
                                * (deviations[effect.lag()][effect.shock()][lane]
                                        - parameters.first()[effect.shock()]);
                    }
                }
                linear.apply(step.terms(), step.lags(), inputs, next);
                if (!frozen) {
                    System.arraycopy(deviations, 0, deviations, 1, deviations.length - 1);
                    deviations[0] = following;
                }
            }
        };
    }
}
