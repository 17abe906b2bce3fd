package org.svarkit.var.restricted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.Reweightings;

/**
 * Gaussian ML, by the method of scoring, of a VAR whose coefficients and covariance are smooth functions of fewer
 * parameters. Each step is a least-squares fit of the whitened misfit on its derivatives, which for the coefficients is
 * a GLS step; the cross product of those derivatives is the information matrix.
 */
final class GaussianScoring {
    private static final int MOST_STEPS = 500;

    /** From here on a step is dear. */
    static final int MANY_PARAMETERS = 200;

    /** The length of a step, in standard errors, at which iteration ends. */
    private static final double TOLERANCE = 1e-7;

    private static final double DIFFERENCE = 1e-3;

    /** A parameter is not identified if the earlier ones leave less than this share of its effect unexplained. */
    private static final double UNIDENTIFIED = 1e-7;

    /** @param coefficients [equation, regressor] */
    record Moments(Matrix coefficients, Matrix covariance) {}

    /**
     * @param scale the order of size of its standard error
     * @param owner what to call it when it is not identified
     */
    record Parameter(double start, double scale, String owner) {}

    private final LagRegression regression;
    private final List<Parameter> parameters;
    private final Function<double[], Moments> form;
    private double[] estimate;

    /** R with R'R the information matrix. */
    private Matrix information = Matrix.zeros(0, 0);

    /** F with FF' the covariance of the parameters. */
    private final Matrix root;

    GaussianScoring(LagRegression regression, List<Parameter> parameters, Function<double[], Moments> form) {
        this.regression = regression;
        this.parameters = parameters;
        this.form = form;
        this.estimate = parameters.stream().mapToDouble(Parameter::start).toArray();
        for (int steps = 0; step() > TOLERANCE; steps++) {
            if (steps == MOST_STEPS) {
                throw new NoSolutionException(
                        "The likelihood has no clear maximum: the model may be only weakly identified. Simplify it.");
            }
        }
        root = LeastSquares.solveUpper(information, Matrix.identity(estimate.length));
    }

    /** The lower triangle of a free covariance's Cholesky factor, row by row. */
    static List<Parameter> freeCovariance(Matrix start, int observations) {
        Matrix lower = Cholesky.ofResiduals(start).lower();
        List<Parameter> entries = new ArrayList<>();
        for (int i = 0; i < lower.rows(); i++) {
            for (int j = 0; j <= i; j++) {
                entries.add(
                        new Parameter(lower.get(i, j), Math.sqrt(start.get(i, i) / observations), "the covariance"));
            }
        }
        return entries;
    }

    /** The covariance whose {@link #freeCovariance} parameters come first. */
    static Matrix covariance(double[] values, int size) {
        Matrix upper = Matrix.of(size, size, (j, i) -> j <= i ? values[i * (i + 1) / 2 + j] : 0);
        return Algebra.crossProduct(upper, upper);
    }

    double[] estimate() {
        return estimate.clone();
    }

    double standardError(int parameter) {
        return Math.sqrt(
                Arrays.stream(root.row(parameter)).map(entry -> entry * entry).sum());
    }

    /** At any parameters, with T as its divisor. */
    LinearModel model(double[] values, int meanParameters) {
        Moments moments = form.apply(values);
        Sample sample = regression.sample();
        return LagRegression.model(
                sample,
                moments.coefficients().transpose(),
                new LinearModel.Covariance(
                        moments.covariance(),
                        sample.fittedRows(),
                        (double) meanParameters / sample.variables().size()));
    }

    /** The estimate with its asymptotic distribution, standard errors, likelihood and LR test against the free VAR. */
    LinearModel described(Function<double[], LinearModel> modelAt) {
        LinearModel model = modelAt.apply(estimate);
        Perturbation perturbation = new Perturbation() {
            @Override
            public int directions() {
                return estimate.length;
            }

            @Override
            public LinearModel at(double[] z) {
                double[] change = new double[z.length];
                for (int j = 0; j < z.length; j++) {
                    // A derivative moves one direction at a time.
                    if (z[j] != 0) {
                        Lanes.add(z[j], root.column(j), change);
                    }
                }
                return modelAt.apply(moved(Stacks.column(change), 1));
            }
        };
        Matrix factor = Matrix.ofRows(IntStream.range(0, estimate.length)
                        .mapToObj(j -> DeltaMethod.slope(
                                perturbation, j, moved -> Coefficients.of(moved).toArray()))
                        .toArray(double[][]::new))
                .transpose();
        int size = model.size();
        int restrictions = size * regression.count() + size * (size + 1) / 2 - estimate.length;
        CoefficientCovariance covariance = FactoredCovariance.of(factor, model);
        double likelihood = logLikelihood(estimate);
        Findings details = Coefficients.standardErrors(model, covariance)
                .with("log_likelihood", likelihood)
                .with("restrictions", restrictions);
        if (restrictions > 0) {
            double free = Gaussian.logLikelihood(
                    regression.fit().residualCrossProduct(), model.sample().fittedRows());
            details = details.with(
                    "restriction_test",
                    TestStatistic.table(
                            "Test of the restrictions",
                            Map.of("lr", TestStatistic.chiSquare(2 * (free - likelihood), restrictions))));
        }
        return model.with(Perturbation.class, perturbation)
                .with(CoefficientCovariance.class, covariance)
                .deriving(Reweighting.class, Reweightings::ofCrossProducts)
                .withDetails(details);
    }

    /** Takes one step, halved until the likelihood does not fall, and tells its full length. */
    private double step() {
        Moments here = form.apply(estimate);
        Cholesky whitening = Cholesky.ofResiduals(here.covariance());
        int count = estimate.length;
        double[][] slopes = new double[count][];
        for (int j = 0; j < count; j++) {
            double[] above = estimate.clone();
            double[] below = estimate.clone();
            above[j] += DIFFERENCE * parameters.get(j).scale();
            below[j] -= DIFFERENCE * parameters.get(j).scale();
            double width = above[j] - below[j];
            slopes[j] = Arrays.stream(distance(form.apply(above), form.apply(below), whitening))
                    .map(change -> change / width)
                    .toArray();
        }
        Matrix residuals = residuals(here);
        Moments target = new Moments(
                regression.fit().coefficients().transpose(),
                Algebra.scaled(1.0 / regression.sample().fittedRows(), Algebra.crossProduct(residuals, residuals)));
        double[] misfit = distance(target, here, whitening);
        Matrix factor = factor(Matrix.ofRows(slopes).transpose(), Stacks.column(misfit));
        for (int j = 0; j < count; j++) {
            if (!(Math.abs(factor.get(j, j)) > UNIDENTIFIED * length(slopes[j]))) {
                throw new NoSolutionException(
                        "The data cannot identify " + parameters.get(j).owner()
                                + ": other values fit them equally well. Drop a regressor from it, or restrict the errors.");
            }
        }
        information = factor.block(0, 0, count, count);
        Matrix explained = factor.block(0, count, count, 1);
        Matrix direction = LeastSquares.solveUpper(information, explained);
        double floor = logLikelihood(estimate) - 1e-9;
        double share = 1;
        while (share > 1e-8 && !(logLikelihood(moved(direction, share)) >= floor)) {
            share /= 2;
        }
        estimate = moved(direction, share);
        return length(explained.toArray());
    }

    /** The triangular factor of [X y]. The blocked QR of a large one is several times faster, and can be stopped. */
    private static Matrix factor(Matrix slopes, Matrix misfit) {
        if (slopes.columns() < MANY_PARAMETERS) {
            return LeastSquares.of(slopes, misfit).factor();
        }
        double[][] upper = new double[slopes.columns() + 1][slopes.columns() + 1];
        Dense.absorb(upper, Dense.rows(Stacks.beside(slopes, misfit)));
        return Matrix.ofRows(upper);
    }

    private double[] moved(Matrix direction, double share) {
        return IntStream.range(0, estimate.length)
                .mapToDouble(j -> estimate[j] + share * direction.get(j, 0))
                .toArray();
    }

    /** The difference of two sets of moments, in units in which its sampling error is standard normal. */
    private double[] distance(Moments first, Moments second, Cholesky whitening) {
        int count = regression.count();
        Matrix mean = Algebra.times(
                whitening.whiten(Algebra.minus(first.coefficients(), second.coefficients())),
                regression.fit().factor().block(0, 0, count, count).transpose());
        Matrix ofCovariance = Algebra.scaled(
                Math.sqrt(regression.sample().fittedRows() / 2.0),
                whitening.whiten(whitening
                        .whiten(Algebra.minus(first.covariance(), second.covariance()))
                        .transpose()));
        return Stream.of(mean, ofCovariance)
                .flatMapToDouble(part -> Arrays.stream(part.toArray()))
                .toArray();
    }

    /** A few rows with the cross product of the residuals. */
    private Matrix residuals(Moments moments) {
        Matrix factor = regression.fit().factor();
        return Algebra.minus(
                factor.block(
                        0,
                        regression.count(),
                        factor.rows(),
                        moments.covariance().rows()),
                Algebra.times(
                        factor.block(0, 0, factor.rows(), regression.count()),
                        moments.coefficients().transpose()));
    }

    private double logLikelihood(double[] values) {
        Moments moments = form.apply(values);
        return Cholesky.of(moments.covariance())
                .map(factor -> -0.5
                        * (regression.sample().fittedRows()
                                        * (factor.lower().rows() * Math.log(2 * Math.PI) + factor.logDeterminant())
                                + Math.pow(
                                        length(factor.whiten(residuals(moments).transpose())
                                                .toArray()),
                                        2)))
                .orElse(Double.NEGATIVE_INFINITY);
    }

    private static double length(double[] vector) {
        return Math.sqrt(Arrays.stream(vector).map(entry -> entry * entry).sum());
    }
}
