package org.svarkit.api.model;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Findings;

/**
 * y_t = A_1 y_(t-1) + … + A_p y_(t-p) + C d_t + u_t with Var(u_t) = Σ, where d_t holds the sample's terms. One type
 * serves a least-squares fit, a VECM in levels, a bootstrap replicate and a posterior draw.
 */
public final class LinearModel implements Model {
    private final Sample sample;
    private final Matrix slopes;
    private final Matrix termCoefficients;
    private final Covariance covariance;
    private final Map<Class<?>, Object> facets;
    private volatile @Nullable Matrix residuals;

    /**
     * Σ and how it was scaled.
     *
     * @param matrix Σ, [variable, variable]
     * @param divisor what the residuals' cross product was divided by
     * @param regressors estimated coefficients per equation, on average if the equations differ
     */
    public record Covariance(Matrix matrix, double divisor, double regressors) {}

    /**
     * A model without facets. The columns of the slopes are all variables at lag 1, then all at lag 2, and so on.
     *
     * @param slopes [A_1 … A_p], K by Kp
     * @param termCoefficients C, [equation, term]
     */
    public LinearModel(Sample sample, Matrix slopes, Matrix termCoefficients, Covariance covariance) {
        this(sample, slopes, termCoefficients, covariance, Map.of());
    }

    private LinearModel(
            Sample sample,
            Matrix slopes,
            Matrix termCoefficients,
            Covariance covariance,
            Map<Class<?>, Object> facets) {
        int size = sample.variables().size();
        if (slopes.rows() != size
                || slopes.columns() % size != 0
                || slopes.columns() / size > sample.initialRows()
                || termCoefficients.rows() != size
                || termCoefficients.columns() != sample.terms().size()
                || covariance.matrix().rows() != size
                || covariance.matrix().columns() != size) {
            throw new IllegalArgumentException(
                    "the coefficients do not fit the sample's variables, initial rows and terms");
        }
        this.sample = sample;
        this.slopes = slopes;
        this.termCoefficients = termCoefficients;
        this.covariance = covariance;
        this.facets = facets;
    }

    @Override
    public Sample sample() {
        return sample;
    }

    /** K. */
    public int size() {
        return slopes.rows();
    }

    /** p. */
    public int lags() {
        return slopes.columns() / size();
    }

    /** [A_1 … A_p]. */
    public Matrix slopes() {
        return slopes;
    }

    /** A_lag, [equation, variable], for a lag from 1 to p. */
    public Matrix lagMatrix(int lag) {
        return slopes.block(0, (lag - 1) * size(), size(), size());
    }

    /** C, [equation, term], in the order of the sample's terms. */
    public Matrix termCoefficients() {
        return termCoefficients;
    }

    /** Σ, [variable, variable]. */
    public Matrix covariance() {
        return covariance.matrix();
    }

    /** What the residuals' cross product was divided by to give Σ. */
    public double divisor() {
        return covariance.divisor();
    }

    /** The estimated coefficients per equation, on average if the equations differ. */
    public double regressors() {
        return covariance.regressors();
    }

    @Override
    public Findings details() {
        return facet(Findings.class).orElse(Findings.EMPTY);
    }

    @Override
    public <T> Optional<T> facet(Class<T> type) {
        Object facet = facets.get(type);
        return Optional.ofNullable(type.cast(facet instanceof Derived derived ? derived.of(this) : facet));
    }

    /** The same model with this facet, in place of any of its type. */
    public <T> LinearModel with(Class<T> type, T facet) {
        return adding(type, facet);
    }

    /**
     * Adds a facet that follows from the estimates, and so cannot outlive them: it is made when first asked for, and again
     * for other estimates or another sample.
     */
    public <T> LinearModel deriving(Class<T> type, Function<LinearModel, T> maker) {
        return adding(type, new Derived(maker));
    }

    private LinearModel adding(Class<?> type, Object facet) {
        Map<Class<?>, Object> more = new HashMap<>(facets);
        more.put(type, facet);
        LinearModel extended = new LinearModel(sample, slopes, termCoefficients, covariance, more);
        extended.residuals = residuals;
        return extended;
    }

    /** The same sample, divisor and facets with other estimates; those from {@link #deriving} are renewed. */
    public LinearModel withEstimates(Matrix newSlopes, Matrix newTermCoefficients, Matrix newCovariance) {
        return new LinearModel(
                sample,
                newSlopes,
                newTermCoefficients,
                new Covariance(newCovariance, divisor(), regressors()),
                renewed());
    }

    /** The same model with what its estimator reports under {@code model}. */
    public LinearModel withDetails(Findings details) {
        return with(Findings.class, details);
    }

    /** The same estimates and facets on a sample of the same layout, such as a replicate. */
    public LinearModel on(Sample other) {
        return new LinearModel(other, slopes, termCoefficients, covariance, renewed());
    }

    /** For a model that was fitted to resampled rows of the regression, whose residuals do not follow from its sample. */
    public LinearModel withResiduals(Matrix ownResiduals) {
        LinearModel fitted = new LinearModel(sample, slopes, termCoefficients, covariance, facets);
        fitted.residuals = ownResiduals;
        return fitted;
    }

    /** The regression as it was estimated: what tests, moments and resampling must use. */
    public Regression regression() {
        return new Regression(this);
    }

    /** @deprecated it overlooks excluded dates and error scales. Use {@link #regression}, or {@link #rawResiduals} for a dated path. */
    @Deprecated
    public Matrix residuals() {
        return rawResiduals();
    }

    /**
     * [fitted date, variable], in the units of the data and with a row for each excluded date. They are computed when
     * first asked for.
     */
    public Matrix rawResiduals() {
        Matrix known = residuals;
        if (known == null) {
            known = Residuals.of(sample, slopes, termCoefficients);
            residuals = known;
        }
        return known;
    }

    /** The artificial sample that this model generates from the given initial values and errors. */
    public Sample simulate(Resample inputs) {
        double[] path = Arrays.copyOf(inputs.initial().toArray(), sample.dates().size() * size());
        for (int t = 0; t < sample.fittedRows(); t++) {
            for (int i = 0; i < size(); i++) {
                path[(sample.initialRows() + t) * size() + i] =
                        expected(path, t, i) + inputs.errors().get(t, i);
            }
        }
        return sample.replicate(Matrix.adopt(sample.dates().size(), size(), path), inputs);
    }

    private double expected(double[] path, int t, int equation) {
        double sum = 0;
        for (int term = 0; term < termCoefficients.columns(); term++) {
            sum += termCoefficients.get(equation, term) * sample.termValues().get(t, term);
        }
        int size = size();
        for (int column = 0, row = sample.initialRows() + t - 1; column < slopes.columns(); column += size, row--) {
            for (int j = 0; j < size; j++) {
                sum += slopes.get(equation, column + j) * path[row * size + j];
            }
        }
        return sum;
    }

    private Map<Class<?>, Object> renewed() {
        Map<Class<?>, Object> all = new HashMap<>(facets);
        all.replaceAll((type, facet) -> facet instanceof Derived derived ? new Derived(derived.maker) : facet);
        return all;
    }

    private static final class Derived {
        private final Function<LinearModel, ?> maker;
        private volatile @Nullable Object value;

        Derived(Function<LinearModel, ?> maker) {
            this.maker = maker;
        }

        Object of(LinearModel model) {
            Object known = value;
            if (known == null) {
                known = maker.apply(model);
                value = known;
            }
            return known;
        }
    }
}
