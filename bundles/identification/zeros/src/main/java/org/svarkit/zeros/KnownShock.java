package org.svarkit.zeros;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Regression;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Subspaces;

/** The impact of a shock whose values are known (Fry and Pagan 2005, section 2). */
@Component(service = Identification.class, property = Method.NAME + "=known-shock")
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class KnownShock implements Identification<KnownShock.Options> {
    private static final double WELL_EXPLAINED = 0.8;

    public record Options(
            @Option(value = "The series that holds the shock, in any units.", refers = Option.Refers.SERIES)
            Series series,

            @Option("The name of the shock. Default: that of the series.")
            Optional<String> shock) {
        List<String> names() {
            return List.of(shock.orElse(series.name()));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Regresses the residuals on a series that is the shock itself, scaled to unit variance.",
                "Fry and Pagan (2005), section 2",
                "{\"method\": \"known-shock\", \"series\": \"surprises\", \"shock\": \"monetary\"}");
    }

    @Override
    public Optional<List<String>> shocks(Options options) {
        return Optional.of(options.names());
    }

    @Override
    public Set<Guarantee> guarantees(Options options) {
        return Set.of(Guarantee.UNIT_INVARIANT);
    }

    @Override
    public Set<Feature> needs(Options options) {
        return Set.of(Feature.COVARIANCE, Feature.SIDE_SERIES);
    }

    @Override
    public StructuralModel identify(LinearModel model, Options options, RunContext context) {
        Regression regression = model.regression();
        double[] values = regression.beside(options.series());
        int[] rows = IntStream.range(0, values.length)
                .filter(t -> Double.isFinite(values[t]))
                .toArray();
        Matrix shock = standardised(values, rows, regression);
        double length = Subspaces.length(shock.toArray());
        if (rows.length <= model.size() || !(length > 0)) {
            throw new NoSolutionException("'" + options.series().name() + "' has too few distinct values in "
                    + model.sample().fittedDates() + ".");
        }
        // The shock's variance takes the same divisor as the residuals'.
        double divisor = model.divisor() * rows.length / values.length;
        Matrix impact = Algebra.scaled(
                1 / (length * Math.sqrt(divisor)),
                Algebra.crossProduct(regression.residuals().selectRows(rows), shock));
        double explained = Math.pow(
                Subspaces.length(
                        Cholesky.ofResiduals(model.covariance()).whiten(impact).toArray()),
                2);
        if (explained < WELL_EXPLAINED) {
            context.warn(
                    "noisy-shock",
                    String.format(
                            Locale.ROOT,
                            "The residuals explain only %.0f%% of '%s'. If it measures the shock with noise, the impact is too small: use it as an instrument instead.",
                            100 * explained,
                            options.series().name()));
        }
        return new StructuralModel(
                model,
                options.names(),
                impact,
                Findings.EMPTY.with("explained_by_residuals", explained).with("overlap", rows.length));
    }

    /** The shock is larger where the errors are, so it takes their scales, and its mean is weighted likewise. */
    private static Matrix standardised(double[] values, int[] rows, Regression regression) {
        int[] fitted = regression.rows();
        double[] weights = Arrays.stream(rows)
                .mapToDouble(t -> 1 / regression.scale(fitted[t]))
                .toArray();
        double[] scaled = IntStream.range(0, rows.length)
                .mapToDouble(k -> weights[k] * values[rows[k]])
                .toArray();
        double mean = Subspaces.dot(weights, scaled) / Subspaces.dot(weights, weights);
        return Matrix.of(rows.length, 1, (k, only) -> scaled[k] - mean * weights[k]);
    }
}
