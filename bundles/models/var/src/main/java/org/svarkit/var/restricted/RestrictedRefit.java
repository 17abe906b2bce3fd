package org.svarkit.var.restricted;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Reweighting;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.lanes.LaneBatch;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Concentrated;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.ConstrainedFit;
import org.svarkit.numerics.regression.Constraint;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.numerics.uncertainty.Reweightings;
import org.svarkit.var.Divisor;

/** Fits a VAR under fixed constraints, so that they hold exactly in the estimate and in every draw. */
record RestrictedRefit(int lags, List<Constraint> constraints, SubsetVar.Estimation estimation, Divisor divisor)
        implements Refit {

    @Override
    public LinearModel fit(Sample sample) {
        return fit(LagRegression.of(sample, lags));
    }

    @Override
    public Batch batch(LinearModel generator) {
        if (constraints.isEmpty()) {
            return new LaneBatch(
                    generator, lags, divisor.of(generator.sample().fittedRows(), count(generator.sample())), this);
        }
        ConcentratedConstraints smaller = new ConcentratedConstraints(constraints, count(generator.sample()));
        return new LaneBatch(generator, lags, this, smaller.selection(), (sample, free) -> {
            Concentrated.Fit fit = smaller.fit(
                    free, weights(free.residualCrossProduct(), estimation), estimation == SubsetVar.Estimation.ML);
            return model(sample, fit.coefficients(), fit.residualCrossProduct());
        });
    }

    private int count(Sample sample) {
        return sample.terms().size() + lags * sample.variables().size();
    }

    private static Matrix weights(Matrix free, SubsetVar.Estimation how) {
        return how == SubsetVar.Estimation.LEAST_SQUARES
                ? Matrix.of(free.rows(), free.rows(), (i, j) -> i == j ? free.get(i, i) : 0)
                : free;
    }

    @Override
    public Optional<OnRows> onRows() {
        return Optional.of((sample, x, y) -> fit(LagRegression.ofRows(sample, lags, x, y)));
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        return estimate(LagRegression.of(sample, lags));
    }

    private LinearModel fit(LagRegression regression) {
        return model(regression, constrained(regression, estimation));
    }

    /** The model with the covariance of its coefficients, and the LR test against the unrestricted VAR. */
    LinearModel estimate(LagRegression regression) {
        ConstrainedFit fit = constrained(regression, estimation);
        LinearModel model = model(regression, fit);
        Sample sample = regression.sample();
        Matrix errors = switch (estimation) {
            case GLS ->
                regression
                        .model(divisor.of(sample.fittedRows(), regression.count()))
                        .covariance();
            case ML -> model.covariance();
            case LEAST_SQUARES -> byEquation(regression, fit.residualCrossProduct());
        };
        CoefficientCovariance covariance = fit.covariance(errors, sample.terms().size());
        Findings details = Coefficients.standardErrors(model, covariance).with("restrictions", constraints.size());
        if (!constraints.isEmpty()) {
            Matrix best = (estimation == SubsetVar.Estimation.ML ? fit : fit.iterated()).residualCrossProduct();
            double ratio = 2
                    * (Gaussian.logLikelihood(regression.fit().residualCrossProduct(), sample.fittedRows())
                            - Gaussian.logLikelihood(best, sample.fittedRows()));
            details = details.with(
                    "restriction_test",
                    TestStatistic.table(
                            "Test of the restrictions",
                            Map.of("lr", TestStatistic.chiSquare(ratio, constraints.size()))));
        }
        return model.with(CoefficientCovariance.class, covariance)
                .deriving(Reweighting.class, Reweightings::ofCrossProducts)
                .withDetails(details);
    }

    private ConstrainedFit constrained(LagRegression regression, SubsetVar.Estimation how) {
        Matrix free = regression.model(regression.sample().fittedRows()).covariance();
        Matrix weights = weights(free, how);
        ConstrainedFit fit =
                new ConstrainedFit(regression.fit(), constraints, new KroneckerCovariance(regression.fit(), weights));
        return how == SubsetVar.Estimation.ML ? fit.iterated() : fit;
    }

    private LinearModel model(LagRegression regression, ConstrainedFit fit) {
        return model(regression.sample(), fit.coefficients().transpose(), fit.residualCrossProduct());
    }

    private LinearModel model(Sample sample, Matrix coefficients, Matrix crossProduct) {
        double regressors =
                count(sample) - (double) constraints.size() / sample.variables().size();
        double by = divisor.of(sample.fittedRows(), regressors);
        return LagRegression.model(
                        sample,
                        coefficients,
                        new LinearModel.Covariance(Algebra.scaled(1 / by, crossProduct), by, regressors))
                .with(Refit.class, this);
    }

    /** Each equation has its own degrees of freedom. */
    private Matrix byEquation(LagRegression regression, Matrix product) {
        double[] divisors = new double[product.rows()];
        Arrays.setAll(
                divisors,
                i -> divisor.of(
                        regression.sample().fittedRows(),
                        regression.count()
                                - constraints.stream()
                                        .filter(row -> row.cells()[0] / regression.count() == i)
                                        .count()));
        return Matrix.of(
                divisors.length, divisors.length, (i, j) -> product.get(i, j) / Math.sqrt(divisors[i] * divisors[j]));
    }
}
