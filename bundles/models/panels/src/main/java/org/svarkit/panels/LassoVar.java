package org.svarkit.panels;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.Debiasing;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.KroneckerCovariance;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.regression.TermOptions;

/** A sparse VAR by the lasso (Kilian and Lütkepohl 2017, section 16.5). */
@Component(service = Estimator.class, property = Method.NAME + "=lasso-var")
public final class LassoVar implements Estimator<LassoVar.Options> {
    private static final int PENALTIES = 20;
    private static final double SMALLEST_SHARE = 0.005;
    private static final double TOLERANCE = 1e-10;

    /** Enough to rank forecasts. */
    private static final double VALIDATION_TOLERANCE = 1e-5;

    public record Options(
            @Option(value = "The series to model, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option(
                    value = "The number of lags; there may be more coefficients than observations.",
                    min = 1,
                    max = 1000)
            int lags,

            @Option(
                    value =
                            "The least correlation with the residual that a lag needs, from 0 for least squares to 1 for none. The terms are not penalised. Default: by rolling validation.",
                    min = 0,
                    max = 1)
            Optional<Double> penalty,

            @Option(
                    value = "The last share of the sample, whose one-step forecasts choose the penalty.",
                    byDefault = "0.33",
                    onlyWith = "!penalty",
                    min = 0.05,
                    max = 0.8)
            double validation,

            @Option(
                    value = "How often the model is fitted again, on all earlier dates, as those forecasts move on.",
                    byDefault = "10",
                    onlyWith = "!penalty",
                    min = 1,
                    max = 10_000)
            int refits,

            @Option(value = "", inline = true) TermOptions terms) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A large vector autoregression in which a penalty on the slopes' absolute values sets many of them to zero. The inference delta gives bands around its debiased estimate.",
                "Tibshirani (1996); Song and Bickel (2011); van de Geer, Bühlmann, Ritov and Dezeure (2014); Kilian and Lütkepohl (2017), section 16.5",
                "{\"method\": \"lasso-var\", \"variables\": [\"growth\", \"inflation\", \"rate\"], \"lags\": 8}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        Design design = options.terms().design(options.variables());
        Sample sample = options.penalty().equals(Optional.of(0.0))
                ? design.regressionSample(data, options.lags())
                : design.sample(data, options.lags());
        if ((options.penalty().isPresent() ? 1 : 1 - options.validation()) * sample.fittedRows()
                < sample.terms().size() + 10) {
            throw new InputException(
                    "lags", "they leave only " + sample.fittedRows() + " observations. Use fewer, or a longer sample.");
        }
        return Optional.of(sample);
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        Findings details = options.penalty()
                .map(given -> Findings.EMPTY.with("penalty", given))
                .orElseGet(() -> validated(sample, options, context));
        double penalty = details.number("penalty");
        LinearModel model = new Penalised(options.lags(), penalty).fit(sample);
        return (penalty > 0
                        ? model.with(Debiasing.class, new DebiasedLasso(sample, options.lags(), penalty))
                        : model.with(
                                CoefficientCovariance.class,
                                new KroneckerCovariance(
                                        LagRegression.of(sample, options.lags()).fit(), model.covariance())))
                .withDetails(details.with("nonzero_slopes", nonzero(model.slopes())));
    }

    private static long nonzero(Matrix slopes) {
        return Arrays.stream(slopes.toArray()).filter(slope -> slope != 0).count();
    }

    private static Findings validated(Sample sample, Options options, RunContext context) {
        Matrix regressors = LagRegression.rawRegressors(sample, options.lags());
        Matrix targets = LagRegression.rawTargets(sample);
        int terms = sample.terms().size();
        Lasso whole = new Lasso(regressors, targets, terms);
        double[] penalties = IntStream.range(0, PENALTIES)
                .mapToDouble(k -> whole.largestPenalty() * Math.pow(SMALLEST_SHARE, k / (PENALTIES - 1.0)))
                .toArray();
        int held = Math.max(1, (int) (options.validation() * targets.rows()));
        double[][] losses = new double[Math.min(options.refits(), held)][PENALTIES];
        context.inParallel(losses.length, part -> {
            int from = targets.rows() - held + part * held / losses.length;
            int length = targets.rows() - held + (part + 1) * held / losses.length - from;
            Lasso early = new Lasso(
                    regressors.block(0, 0, from, regressors.columns()),
                    targets.block(0, 0, from, targets.columns()),
                    terms);
            for (int k = 0; k < PENALTIES; k++) {
                context.checkCancelled();
                Matrix errors = Algebra.minus(
                        targets.block(from, 0, length, targets.columns()),
                        Algebra.times(
                                regressors.block(from, 0, length, regressors.columns()),
                                early.solve(penalties[k], VALIDATION_TOLERANCE)));
                for (int i = 0; i < errors.columns(); i++) {
                    losses[part][k] += Math.pow(Subspaces.length(errors.column(i)) / whole.scale(i), 2)
                            * targets.rows()
                            / held
                            / errors.columns();
                }
            }
        });
        double[] sums = IntStream.range(0, PENALTIES)
                .mapToDouble(
                        k -> Arrays.stream(losses).mapToDouble(part -> part[k]).sum())
                .toArray();
        int best = IntStream.range(0, PENALTIES)
                .boxed()
                .min(Comparator.comparingDouble(k -> sums[k]))
                .orElseThrow();
        return Findings.EMPTY
                .with("penalty", penalties[best])
                .with(
                        "validation",
                        LabelledArray.of(
                                        Matrix.of(PENALTIES, 2, (k, j) -> j == 0 ? penalties[k] : sums[k]),
                                        Axis.range("candidate", 1, PENALTIES),
                                        new Axis("quantity", List.of("penalty", "loss")))
                                .shownAs(
                                        Chart.TABLE,
                                        "Mean squared forecast error, relative to each variable's variance"));
    }

    private record Penalised(int lags, double penalty) implements Refit {
        @Override
        public LinearModel fit(Sample sample) {
            return fit(sample, LagRegression.rawRegressors(sample, lags), LagRegression.rawTargets(sample));
        }

        @Override
        public Optional<OnRows> onRows() {
            return Optional.of(this::fit);
        }

        private LinearModel fit(Sample sample, Matrix regressors, Matrix targets) {
            int terms = sample.terms().size();
            // Descent is slow among collinear lags, and without a penalty there is a direct solution.
            Matrix coefficients = penalty == 0
                    ? Stacked.regression(regressors, targets, "the VAR").coefficients()
                    : new Lasso(regressors, targets, terms).solve(penalty, TOLERANCE);
            return model(sample, regressors, targets, coefficients).with(Refit.class, this);
        }
    }

    /** The degrees of freedom of the lasso are its nonzero slopes (Zou, Hastie and Tibshirani 2007). */
    static LinearModel model(Sample sample, Matrix regressors, Matrix targets, Matrix coefficients) {
        int terms = sample.terms().size();
        Matrix residuals = Algebra.minus(targets, Algebra.times(regressors, coefficients));
        double used = terms
                + (double) nonzero(coefficients.block(terms, 0, coefficients.rows() - terms, targets.columns()))
                        / targets.columns();
        if (used + 1 > targets.rows()) {
            throw new NoSolutionException("The penalty is so small that the lags fit the data exactly. Raise it.");
        }
        double divisor = targets.rows() - used;
        return LagRegression.model(
                        sample,
                        coefficients,
                        new LinearModel.Covariance(
                                Algebra.scaled(1 / divisor, Algebra.crossProduct(residuals, residuals)), divisor, used))
                .withResiduals(residuals);
    }
}
