package org.svarkit.statistical.distributions;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Volatility;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.optimise.Objective;
import org.svarkit.numerics.optimise.QuasiNewton;
import org.svarkit.numerics.regimes.Garch;
import org.svarkit.statistical.labels.Separation;
import org.svarkit.statistical.likelihood.LikelihoodMaximum;
import org.svarkit.statistical.likelihood.ShockDistribution;
import org.svarkit.statistical.likelihood.ShockLikelihood;
import org.svarkit.statistical.likelihood.StartingRotations;

/**
 * Some shocks with GARCH(1,1) variances and the others with constant ones (Kilian and Lütkepohl 2017, section 14.3.4).
 * A shock's parameters are the two unconstrained parameters of its {@link Garch}, and a fixed 1 or 0 for whether it has one.
 */
public record GarchShocks(int count) implements ShockDistribution {
    private static final int EACH = 3;
    private static final Garch CONSTANT = new Garch(0, 0);

    @Override
    public int shared() {
        return 0;
    }

    @Override
    public int perShock() {
        return EACH;
    }

    @Override
    public int estimated(int size) {
        return 2 * count;
    }

    @Override
    public int identified(int size) {
        return count >= size - 1 ? size : count;
    }

    private static Garch of(double[] parameters, int shock) {
        return hasGarch(parameters, shock) ? Garch.ofFree(parameters, EACH * shock) : CONSTANT;
    }

    public static boolean hasGarch(double[] parameters, int shock) {
        return parameters[EACH * shock + 2] > 0.5;
    }

    @Override
    public double logDensity(double[][] shocks, double[] parameters, double[][] byShock, double[] byParameter) {
        double sum = 0;
        for (int k = 0; k < shocks.length; k++) {
            sum += of(parameters, k).logLikelihood(shocks[k], byShock[k], byParameter, EACH * k);
        }
        return sum;
    }

    /** Every other search starts from the two-step estimate of Lanne and Saikkonen (2007), which finds one shock at a time. */
    @Override
    public double[] start(ShockLikelihood likelihood, int index, int starts, RandomGenerator random) {
        int size = likelihood.size();
        Cholesky factor = Cholesky.ofResiduals(TwoCovariances.weighted(likelihood.residuals(), t -> 1));
        Matrix residuals = factor.whiten(likelihood.residuals());
        double[] parameters = new double[EACH * size];
        Matrix found = Matrix.zeros(size, 0);
        Matrix rest = StartingRotations.random(size, random);
        for (int k = 0; k < count; k++) {
            double[] point = new double[2 + size - k];
            new Garch(random.nextDouble(0.05, 0.25), random.nextDouble(0.3, 0.74)).writeFree(point, 0);
            point[2] = 1;
            point = index % 2 == 0
                    ? QuasiNewton.maximise(oneShock(Algebra.crossProduct(rest, residuals)), point, 0.1)
                            .point()
                    : point;
            System.arraycopy(point, 0, parameters, EACH * k, 2);
            parameters[EACH * k + 2] = 1;
            Matrix direction = Subspaces.unitRows(Matrix.ofRows(Arrays.copyOfRange(point, 2, point.length)))
                    .transpose();
            found = Stacks.beside(found, Algebra.times(rest, direction));
            rest = Algebra.times(rest, Subspaces.complement(direction));
        }
        return ShockLikelihood.point(
                Algebra.times(factor.lower(), Stacks.beside(found, rest)).toArray(), parameters);
    }

    /** The likelihood of one combination of white series, in its two unconstrained parameters and its direction. */
    private static Objective oneShock(Matrix series) {
        return (point, gradient) -> {
            double[] weights = Arrays.copyOfRange(point, 2, point.length);
            double length = Subspaces.length(weights);
            double[] shocks = Algebra.scaled(1 / length, Algebra.times(Matrix.ofRows(weights), series))
                    .toArray();
            double[] byShock = new double[shocks.length];
            double value = Garch.ofFree(point, 0).logLikelihood(shocks, byShock, gradient, 0);
            for (int i = 0; i < weights.length; i++) {
                gradient[2 + i] =
                        (Subspaces.dot(byShock, series.row(i)) - Subspaces.dot(byShock, shocks) * weights[i] / length)
                                / length;
            }
            return value;
        };
    }

    @Override
    public double rank(double[] parameters, int shock) {
        return hasGarch(parameters, shock) ? of(parameters, shock).arch() : -1;
    }

    private static LabelledArray table(double[] parameters, List<String> shocks) {
        return LabelledArray.of(
                        Matrix.of(
                                2,
                                shocks.size(),
                                (row, k) -> row == 0
                                        ? of(parameters, k).arch()
                                        : of(parameters, k).garch()),
                        new Axis("parameter", List.of("arch", "garch")),
                        new Axis("shock", shocks))
                .shownAs(Chart.TABLE, "GARCH parameters");
    }

    @Override
    public Findings estimates(double[] parameters, List<String> shocks) {
        return Findings.of("garch", table(parameters, shocks).uncertain());
    }

    private static double[][] variances(LikelihoodMaximum fit) {
        return IntStream.range(0, fit.shocks().length)
                .mapToObj(k -> of(fit.parameters(), k).variances(fit.shocks()[k]))
                .toArray(double[][]::new);
    }

    @Override
    public Findings report(LikelihoodMaximum fit, RunContext context) {
        for (int k = 0; k < fit.names().size(); k++) {
            if (of(fit.parameters(), k).arch() + of(fit.parameters(), k).garch() > 0.999) {
                context.warn(
                        "integrated-garch",
                        "The variance of " + fit.names().get(k)
                                + " is at the limit of stationarity, so the size of a unit shock is poorly determined."
                                + " Scale its responses, or consider a break in volatility.");
            }
        }
        return Findings.of(
                        "garch_standard_errors",
                        fit.errors(
                                parameters -> table(parameters, fit.names()),
                                "Standard errors of the GARCH parameters"))
                .withAll(fit.variances(variances(fit)));
    }

    /** A shock without GARCH is identified only if it is the one such shock. */
    @Override
    public Separation separation(LikelihoodMaximum fit) {
        int size = fit.shocks().length;
        List<String> names = Stream.concat(
                        fit.names().stream(),
                        IntStream.range(fit.names().size(), size).mapToObj(k -> "unidentified " + (k + 1)))
                .toList();
        Separation tested = Separation.ofSingles(
                names,
                Arrays.stream(fit.shocks())
                        .map(shock -> RemainingGarch.ofSums(Stacks.column(shock), RemainingGarch.USUAL_LAGS))
                        .toList(),
                "their variances look constant",
                "arch_tests",
                "Tests for GARCH in each shock; at most one may have none");
        return new Separation(
                tested.groups().stream()
                        .filter(group -> !Collections.disjoint(group, fit.names()))
                        .toList(),
                tested.reason(),
                tested.evidence());
    }

    /** The recursions run again on standardised shocks drawn with replacement. */
    @Override
    public Optional<Volatility> volatility(LikelihoodMaximum fit) {
        Matrix pool = fit.standardised(variances(fit));
        int size = pool.columns();
        return Optional.of(random -> {
            double[] shocks = pool.selectRows(
                            random.ints(pool.rows(), 0, pool.rows()).toArray())
                    .toArray();
            for (int k = 0; k < size; k++) {
                Garch garch = of(fit.parameters(), k);
                double variance = 1;
                for (int cell = k; cell < shocks.length; cell += size) {
                    shocks[cell] *= Math.sqrt(variance);
                    variance = garch.next(shocks[cell], variance);
                }
            }
            return Algebra.times(
                    Matrix.adopt(pool.rows(), size, shocks), fit.impact().transpose());
        });
    }
}
