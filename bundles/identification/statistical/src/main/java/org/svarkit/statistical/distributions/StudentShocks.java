package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import org.hipparchus.special.Gamma;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.statistical.labels.CommonVolatility;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockDistribution;
import org.svarkit.statistical.likelihood.ShockLikelihood;
import org.svarkit.statistical.likelihood.StartingRotations;

/** Independent Student t shocks of unit variance (Lanne, Meitz and Saikkonen 2017). A shock's parameter places 1/ν in its range. */
public record StudentShocks() implements ShockDistribution {
    private static final double LEAST = 1 / 500.0;
    private static final double MOST = 1 / 2.02;

    @Override
    public int shared() {
        return 0;
    }

    @Override
    public int perShock() {
        return 1;
    }

    private static double degrees(double free) {
        return 1 / (LEAST + (MOST - LEAST) / (1 + Math.exp(-free)));
    }

    @Override
    public double logDensity(double[][] shocks, double[] parameters, double[][] byShock, double[] byParameter) {
        double sum = 0;
        for (int k = 0; k < shocks.length; k++) {
            double degrees = degrees(parameters[k]);
            double scale = degrees - 2;
            int dates = shocks[k].length;
            double logs = 0;
            double shares = 0;
            for (int t = 0; t < dates; t++) {
                double square = shocks[k][t] * shocks[k][t];
                logs += Math.log(1 + square / scale);
                shares += square / (scale + square);
                byShock[k][t] = -(degrees + 1) * shocks[k][t] / (scale + square);
            }
            sum += dates
                            * (Gamma.logGamma((degrees + 1) / 2)
                                    - Gamma.logGamma(degrees / 2)
                                    - Math.log(Math.PI * scale) / 2)
                    - (degrees + 1) / 2 * logs;
            double byDegrees = (dates * (Gamma.digamma((degrees + 1) / 2) - Gamma.digamma(degrees / 2) - 1 / scale)
                            - logs
                            + (degrees + 1) * shares / scale)
                    / 2;
            byParameter[k] = -byDegrees * degrees * degrees * (MOST - LEAST) / (2 + 2 * Math.cosh(parameters[k]));
        }
        return sum;
    }

    @Override
    public double[] start(ShockLikelihood likelihood, int index, int count, RandomGenerator random) {
        return ShockLikelihood.point(
                StartingRotations.random(likelihood.size(), random).toArray(),
                random.doubles(likelihood.size(), -1.5, 0.5).toArray());
    }

    @Override
    public double rank(double[] parameters, int shock) {
        return parameters[shock];
    }

    private static LabelledArray table(double[] parameters, List<String> shocks) {
        return LabelledArray.of(
                        Arrays.stream(parameters).map(StudentShocks::degrees).toArray(), new Axis("shock", shocks))
                .shownAs(Chart.TABLE, "Degrees of freedom");
    }

    @Override
    public Findings estimates(double[] parameters, List<String> shocks) {
        return Findings.of("degrees_of_freedom", table(parameters, shocks).uncertain());
    }

    @Override
    public Findings report(LikelihoodMaximum fit, RunContext context) {
        for (int k = 0; k < fit.names().size(); k++) {
            if (degrees(fit.parameters()[k]) < 2.1) {
                context.warn(
                        "infinite-variance",
                        "The tails of " + fit.names().get(k)
                                + " are so heavy that its variance barely exists, so the size of a unit shock means little. Scale its responses.");
            }
        }
        return Findings.of(
                        "degrees_of_freedom_standard_errors",
                        fit.errors(
                                parameters -> table(parameters, fit.names()),
                                "Standard errors of the degrees of freedom"))
                .withAll(CommonVolatility.check(fit.shocks(), context));
    }

    @Override
    public Separation separation(LikelihoodMaximum fit) {
        return Separation.ofNormality(fit.names(), fit.shocks());
    }

    @Override
    public Optional<Volatility> volatility(LikelihoodMaximum fit) {
        return Optional.empty();
    }
}
