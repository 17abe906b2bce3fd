package org.svarkit.var.restricted;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Chart;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.TermOptions;

/** The multiplicative seasonal VAR A(L)S(L^s)y_t = Cd_t + u_t, reported as the long VAR that it implies. */
@Component(service = Estimator.class, property = Method.NAME + "=seasonal-var")
public final class SeasonalVar implements Estimator<SeasonalVar.Options> {

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(
                    value = "The order of A(L), which multiplies the seasonal polynomial from the left.",
                    min = 0,
                    max = 1000)
            int lags,

            @Option(value = "The order of the seasonal polynomial, in years.", byDefault = "1", min = 1, max = 20)
            int seasonalLags,

            @Option(value = "", inline = true) TermOptions terms) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A vector autoregression whose lag polynomial is the product of an ordinary and a seasonal one, by Gaussian ML.",
                "Kilian and Lütkepohl (2017), section 19.2.2",
                "{\"method\": \"seasonal-var\", \"variables\": [\"income\", \"consumption\"], \"lags\": 1, \"seasonal_lags\": 1}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(options.terms()
                .design(options.variables())
                .regressionSample(data, Product.of(data, options).order()));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Product product = Product.of(data, options);
        LagRegression regression = LagRegression.of(sample(data, options).orElseThrow(), product.order());
        Dependence.check(regression, context);
        GaussianScoring scoring = product.maximise(regression);
        LinearModel model = scoring.described(values -> product.model(scoring, values, regression.sample()));
        Matrix factors = product.free(scoring.estimate(), regression.sample());
        int size = model.size();
        int terms = model.sample().terms().size();
        return model.withDetails(model.details()
                .with(
                        "ordinary_coefficients",
                        Coefficients.ofLags(model.variables(), factors.block(0, terms, size, size * options.lags()))
                                .shownAs(Chart.TABLE, "Coefficients of the ordinary polynomial"))
                .with(
                        "seasonal_coefficients",
                        Coefficients.ofLags(
                                        model.variables(),
                                        factors.block(
                                                0, terms + size * options.lags(), size, size * options.seasonalLags()))
                                .shownAs(Chart.TABLE, "Coefficients of the seasonal polynomial")));
    }

    private record Product(int lags, int years, int seasons) implements Refit {
        static Product of(Dataset data, Options options) {
            if (data.dates().frequency().seasons() == 1) {
                throw new InputException("a seasonal VAR needs quarterly or monthly data, and these are "
                        + data.dates().frequency() + ". Use 'var'.");
            }
            return new Product(
                    options.lags(),
                    options.seasonalLags(),
                    data.dates().frequency().seasons());
        }

        int order() {
            return lags + years * seasons;
        }

        @Override
        public LinearModel fit(Sample sample) {
            return fit(LagRegression.of(sample, order()));
        }

        @Override
        public Optional<OnRows> onRows() {
            return Optional.of((sample, x, y) -> fit(LagRegression.ofRows(sample, order(), x, y)));
        }

        @Override
        public LinearModel fitWithErrors(Sample sample) {
            GaussianScoring scoring = maximise(LagRegression.of(sample, order()));
            return scoring.described(values -> model(scoring, values, sample));
        }

        private LinearModel fit(LagRegression regression) {
            GaussianScoring scoring = maximise(regression);
            return model(scoring, scoring.estimate(), regression.sample());
        }

        LinearModel model(GaussianScoring scoring, double[] values, Sample sample) {
            return scoring.model(values, sample.variables().size() * width(sample))
                    .with(Refit.class, this);
        }

        /** Starts from the long VAR's own coefficients at the lags of the two factors. */
        GaussianScoring maximise(LagRegression regression) {
            Sample sample = regression.sample();
            LinearModel unrestricted = regression.model(sample.fittedRows());
            KroneckerCovariance coefficientCovariance =
                    new KroneckerCovariance(regression.fit(), unrestricted.covariance());
            double[] starts = Coefficients.of(unrestricted).toArray();
            List<GaussianScoring.Parameter> parameters =
                    new ArrayList<>(GaussianScoring.freeCovariance(unrestricted.covariance(), sample.fittedRows()));
            int size = unrestricted.size();
            int ordinary = sample.terms().size() + size * lags;
            for (int i = 0; i < size; i++) {
                for (int j = 0; j < width(sample); j++) {
                    int lag = (1 + (j - ordinary) / size) * seasons;
                    int cell = i * regression.count()
                            + (j < ordinary ? j : sample.terms().size() + (lag - 1) * size + (j - ordinary) % size);
                    parameters.add(new GaussianScoring.Parameter(
                            j >= ordinary && lag <= lags ? 0 : starts[cell],
                            Math.sqrt(coefficientCovariance.between(cell, cell)),
                            "the equation of '" + sample.variables().get(i) + "'"));
                }
            }
            if (parameters.size() >= GaussianScoring.MANY_PARAMETERS && lags > 0) {
                Matrix seasonal = free(
                                parameters.stream()
                                        .mapToDouble(GaussianScoring.Parameter::start)
                                        .toArray(),
                                sample)
                        .block(0, ordinary, size, size * years);
                double[] near = new AlternatingGls(regression, lags, seasons).from(seasonal);
                for (int j = 0; j < near.length; j++) {
                    parameters.set(
                            j,
                            new GaussianScoring.Parameter(
                                    near[j],
                                    parameters.get(j).scale(),
                                    parameters.get(j).owner()));
                }
            }
            return new GaussianScoring(
                    regression,
                    parameters,
                    values -> new GaussianScoring.Moments(
                            multiplied(free(values, sample), sample), GaussianScoring.covariance(values, size)));
        }

        /** [C A_1 … A_p S_1 … S_P]. */
        Matrix free(double[] values, Sample sample) {
            int size = sample.variables().size();
            return Matrix.rowMajor(
                    size, width(sample), Arrays.copyOfRange(values, size * (size + 1) / 2, values.length));
        }

        private int width(Sample sample) {
            return sample.terms().size() + sample.variables().size() * (lags + years);
        }

        /** Lag j + ks gets A_j if k = 0, S_k if j = 0, and otherwise −A_j·S_k. */
        private Matrix multiplied(Matrix free, Sample sample) {
            int size = free.rows();
            int terms = sample.terms().size();
            int ordinary = terms + size * lags;
            double[][] rows = new double[size][terms + size * order()];
            for (int i = 0; i < size; i++) {
                System.arraycopy(free.row(i), 0, rows[i], 0, ordinary);
            }
            for (int year = 1; year <= years; year++) {
                Matrix seasonal = free.block(0, ordinary + (year - 1) * size, size, size);
                for (int lag = 0; lag <= lags; lag++) {
                    Matrix part = lag == 0
                            ? seasonal
                            : Algebra.scaled(
                                    -1, Algebra.times(free.block(0, terms + (lag - 1) * size, size, size), seasonal));
                    for (int i = 0; i < size; i++) {
                        for (int j = 0; j < size; j++) {
                            rows[i][terms + (lag + year * seasons - 1) * size + j] += part.get(i, j);
                        }
                    }
                }
            }
            return Matrix.ofRows(rows);
        }
    }
}
