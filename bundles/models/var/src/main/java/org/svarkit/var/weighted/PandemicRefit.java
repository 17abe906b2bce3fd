package org.svarkit.var.weighted;

import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.hipparchus.optim.MaxEval;
import org.hipparchus.optim.nonlinear.scalar.GoalType;
import org.hipparchus.optim.univariate.BrentOptimizer;
import org.hipparchus.optim.univariate.SearchInterval;
import org.hipparchus.optim.univariate.UnivariateObjectiveFunction;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Gaussian;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;

/** Maximises the likelihood over (log v_0, log v_1, log v_2, ρ), with the coefficients and Σ concentrated out. */
record PandemicRefit(PandemicVar.Options options) implements Refit {
    static final double USUAL_DECAY = 0.8;
    private static final int MOST_ROUNDS = 500;
    private static final int STEPS_AHEAD = 1000;
    private static final double TOLERANCE = 1e-9;
    private static final double[] UPPER = {Math.log(1000), Math.log(1000), Math.log(1000), 0.995};

    @Override
    public LinearModel fit(Sample sample) {
        double[] point = maximise(sample);
        return model(WeightedFit.of(sample, options.lags(), factors(sample, point)), point);
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        return estimate(sample);
    }

    /**
     * Serves bootstraps written for API 1.0, which draw raw residuals. It draws standardised ones as they draw external series,
     * and scales them to the dates they land on. Parametric errors already have the covariance of normal times.
     */
    @Override
    public Batch batch(LinearModel generator) {
        Matrix pool = Algebra.scaled(
                Math.sqrt(generator.sample().fittedRows() / (generator.sample().fittedRows() - generator.regressors())),
                Algebra.centred(ErrorScales.standardResiduals(generator)));
        List<Double> factors = generator.facet(ErrorScales.class).orElseThrow().factors();
        Batch plain = Refit.super.batch(generator);
        return resamples -> plain.replicate(resamples.stream()
                .map(resample -> {
                    if (resample.hasScales()) {
                        return resample;
                    }
                    double[][] drawn = IntStream.range(0, pool.columns())
                            .mapToObj(i -> resample.side().apply(pool.column(i)))
                            .toArray(double[][]::new);
                    return new Resample(
                            resample.initial(),
                            Matrix.of(
                                    pool.rows(),
                                    pool.columns(),
                                    (t, i) -> factors.get(t)
                                            * (Double.isNaN(drawn[i][t])
                                                    ? resample.errors().get(t, i)
                                                    : drawn[i][t])),
                            resample.side());
                })
                .toList());
    }

    LinearModel estimate(Sample sample) {
        double[] point = maximise(sample);
        double[] factors = factors(sample, point);
        LagRegression regression = WeightedFit.of(sample, options.lags(), factors);
        LinearModel model = model(regression, point);
        CoefficientCovariance covariance = new KroneckerCovariance(regression.fit(), model.covariance());
        return model.with(CoefficientCovariance.class, covariance)
                .withDetails(Coefficients.standardErrors(model, covariance)
                        .with("log_likelihood", logLikelihood(regression.fit(), factors))
                        .with("decay", decay(sample, point))
                        .with(
                                "error_scales",
                                LabelledArray.of(factors, Axis.dates(sample.fittedDates()))
                                        .shownAs(Chart.LINES, "Scale of the errors")));
    }

    private LinearModel model(LagRegression regression, double[] point) {
        int dates = regression.sample().fittedRows();
        List<Double> all = Arrays.stream(factors(regression.sample(), point, dates + STEPS_AHEAD))
                .boxed()
                .toList();
        return regression
                .model(options.divisor().of(dates, regression.count()))
                .with(ErrorScales.class, new ErrorScales(all.subList(0, dates), all.subList(dates, all.size())))
                .with(Refit.class, this);
    }

    private double[] maximise(Sample sample) {
        double[] guess = {1.5, 1.5, 1.5, 0.6};
        if (options.scales().isPresent() && options.decay().isPresent()) {
            return guess;
        }
        // The rows before the start never change their weight, so their triangular factor stands in for them.
        int start = sample.fittedDates().indexOf(options.from());
        Matrix regressors = LagRegression.rawRegressors(sample, options.lags());
        Matrix targets = LagRegression.rawTargets(sample);
        int count = regressors.columns();
        Matrix early = LeastSquares.of(
                        regressors.block(0, 0, start, count), targets.block(0, 0, start, targets.columns()))
                .factor();
        ToDoubleFunction<double[]> likelihood = point -> {
            double[] factors = factors(sample, point);
            Matrix rows = Matrix.of(early.rows() + factors.length - start, early.columns(), (i, j) -> {
                int t = start + i - early.rows();
                return t < start
                        ? early.get(i, j)
                        : (j < count ? regressors.get(t, j) : targets.get(t, j - count)) / factors[t];
            });
            return logLikelihood(
                    LeastSquares.of(
                            rows.block(0, 0, rows.rows(), count), rows.block(0, count, rows.rows(), targets.columns())),
                    factors);
        };
        return climb(likelihood, guess);
    }

    /** One parameter at a time, which does not mind that ρ has no effect once v_2 is 1. */
    private static double[] climb(ToDoubleFunction<double[]> likelihood, double[] point) {
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double before = likelihood.applyAsDouble(point);
            for (int j = 0; j < point.length; j++) {
                int moving = j;
                UnivariateObjectiveFunction along = new UnivariateObjectiveFunction(value -> {
                    point[moving] = value;
                    return likelihood.applyAsDouble(point);
                });
                point[j] = new BrentOptimizer(1e-8, 1e-7)
                        .optimize(
                                along, GoalType.MAXIMIZE, new SearchInterval(0, UPPER[j], point[j]), new MaxEval(1000))
                        .getPoint();
            }
            if (likelihood.applyAsDouble(point) - before < TOLERANCE) {
                return point;
            }
        }
        throw new NoSolutionException("The likelihood of the scales has no clear maximum. Give 'scales' and 'decay'.");
    }

    private double[] factors(Sample sample, double[] point) {
        return factors(sample, point, sample.fittedRows());
    }

    /** A factor whose date the sample does not reach is taken to be the last one seen, and an unseen decay to be the usual one. */
    private double[] factors(Sample sample, double[] point, int count) {
        int start = sample.fittedDates().indexOf(options.from());
        IntToDoubleFunction scale = j -> options.scales()
                .map(given -> given.get(j))
                .orElse(Math.exp(point[Math.min(j, sample.fittedRows() - start - 1)]));
        double decay = decay(sample, point);
        return IntStream.range(-start, count - start)
                .mapToDouble(j -> j < 0
                        ? 1
                        : j <= 2 ? scale.applyAsDouble(j) : 1 + (scale.applyAsDouble(2) - 1) * Math.pow(decay, j - 2))
                .toArray();
    }

    private double decay(Sample sample, double[] point) {
        return options.decay().orElse(showsDecay(sample) ? point[3] : USUAL_DECAY);
    }

    boolean showsDecay(Sample sample) {
        return sample.fittedRows() - sample.fittedDates().indexOf(options.from()) > 3;
    }

    private static double logLikelihood(LeastSquares fit, double[] factors) {
        Matrix product = fit.residualCrossProduct();
        return Gaussian.logLikelihood(product, factors.length)
                - product.rows() * Arrays.stream(factors).map(Math::log).sum();
    }
}
