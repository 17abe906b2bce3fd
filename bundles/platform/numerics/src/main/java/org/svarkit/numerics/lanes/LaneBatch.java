package org.svarkit.numerics.lanes;

import static org.svarkit.numerics.lanes.LaneKernels.LANES;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Concentrated;

/**
 * Simulates samples from a model and fits an unrestricted VAR to each, one sample in each vector lane. With a constant
 * it works on deviations from the means of the actual data, which keeps the normal equations accurate; a sample for
 * which they still are not goes to the estimator's own fit. Holds working storage for one thread.
 */
public final class LaneBatch implements Refit.Batch {
    private final Sample layout;
    private final int size;
    private final int lags;
    private final double divisor;
    private final Refit refit;
    private final double[] means;
    private final double[] termMeans;
    /** [fitted date][variable]: what the terms add to the deviations. */
    private final double[] drift;

    private final double[] paths;
    private final LaneErrors inputs = new LaneErrors();
    private final LaneRecursion recursion;
    private final LaneNormalEquations equations;
    private final Optional<Restriction> restriction;
    private final Optional<Combinations> combinations;

    /** Whether a replicate's values have been asked for. Until then they are not copied out of the lanes. */
    private volatile boolean valuesWanted;

    private record Restriction(Matrix combinations, BiFunction<Sample, Concentrated, LinearModel> estimator) {}

    /**
     * A batch whose fitted covariances have this divisor.
     *
     * @param lags of the fitted VAR, which may differ from the generator's
     * @param refit the fallback, and the {@link Refit} facet of the fitted models
     */
    public LaneBatch(LinearModel generator, int lags, double divisor, Refit refit) {
        this(generator, lags, divisor, refit, Optional.empty());
    }

    /**
     * A batch for an estimator that restricts some combinations of a VAR's coefficients, and starts from their unrestricted estimates.
     *
     * @param combinations [regressor, combination], for the terms, then all variables at lag 1, at lag 2 and so on
     */
    public LaneBatch(
            LinearModel generator,
            int lags,
            Refit refit,
            Matrix combinations,
            BiFunction<Sample, Concentrated, LinearModel> estimator) {
        this(generator, lags, 1, refit, Optional.of(new Restriction(combinations, estimator)));
    }

    private LaneBatch(LinearModel generator, int lags, double divisor, Refit refit, Optional<Restriction> restriction) {
        this.restriction = restriction;
        this.layout = generator.sample();
        this.size = generator.size();
        this.lags = lags;
        this.divisor = divisor;
        this.refit = refit;
        Matrix terms = layout.termValues();
        means = layout.hasConstant() ? Algebra.columnMeans(layout.values()) : new double[size];
        termMeans = layout.hasConstant() ? Algebra.columnMeans(terms) : new double[terms.columns()];
        if (layout.hasConstant()) {
            termMeans[0] = 0;
        }
        double[] pull = new double[size];
        Arrays.setAll(pull, i -> meanOfLags(generator.slopes(), i) - means[i]);
        Matrix given = Algebra.times(terms, generator.termCoefficients().transpose());
        drift = Matrix.of(given.rows(), size, (t, i) -> given.get(t, i) + pull[i])
                .toArray();
        paths = new double[((layout.dates().size() + 1) * size + LaneKernels.TILE) * LANES];
        recursion = new LaneRecursion(generator.slopes());
        combinations = restriction.map(known -> inLanes(known.combinations()));
        equations = new LaneNormalEquations(
                size,
                lags,
                Matrix.of(terms.rows(), terms.columns(), (t, j) -> terms.get(t, j) - termMeans[j]),
                layout.hasConstant(),
                combinations.map(Combinations::sides).orElse(Matrix.zeros(0, 0)));
    }

    private Combinations inLanes(Matrix weights) {
        int terms = termMeans.length;
        int[] places = new int[weights.rows()];
        double[] taken = new double[weights.rows()];
        Arrays.setAll(places, i -> i < terms ? i : terms + (lags - 1 - (i - terms) / size) * size + (i - terms) % size);
        Arrays.setAll(taken, i -> i < terms ? termMeans[i] : means[(i - terms) % size]);
        return new Combinations(weights, places, taken);
    }

    @Override
    public List<Supplier<LinearModel>> replicate(List<Resample> resamples) {
        long window = size * (lags + 1L);
        long operations = LANES * window * (2 * drift.length + window * window / 6);
        List<Supplier<LinearModel>> models = new ArrayList<>();
        for (int first = 0; first < resamples.size(); first += LANES) {
            replicate(
                    Kernels.forWork(operations),
                    resamples.subList(first, Math.min(first + LANES, resamples.size())),
                    models);
        }
        return models;
    }

    void replicate(LaneKernels kernels, List<Resample> batch, List<Supplier<LinearModel>> models) {
        simulate(kernels, batch, inputs, paths);
        List<Sample> samples = new ArrayList<>();
        for (int lane = 0; lane < batch.size(); lane++) {
            Resample resample = batch.get(lane);
            samples.add(
                    valuesWanted
                            ? layout.replicate(values(paths, lane), resample)
                            : layout.replicate(() -> simulateAgain(kernels, resample), resample));
        }
        solve(kernels, samples, models);
    }

    /** Gives the same values to the last bit, since lanes do not affect each other. */
    private Matrix simulateAgain(LaneKernels kernels, Resample resample) {
        valuesWanted = true;
        double[] own = new double[paths.length];
        simulate(kernels, List.of(resample), new LaneErrors(), own);
        return values(own, 0);
    }

    private void simulate(LaneKernels kernels, List<Resample> batch, LaneErrors errors, double[] cells) {
        errors.load(batch, means, drift, cells);
        recursion.run(kernels, cells, layout.initialRows(), layout.dates().size(), LANES);
    }

    /** Fits samples of the generator's layout that were made elsewhere, at most {@link LaneRecursion#LANES} of them. */
    public List<Supplier<LinearModel>> fit(List<Sample> samples) {
        for (int lane = 0; lane < samples.size(); lane++) {
            double[] values = samples.get(lane).values().toArray();
            for (int cell = 0; cell < values.length; cell++) {
                paths[cell * LANES + lane] = values[cell] - means[cell % size];
            }
        }
        List<Supplier<LinearModel>> models = new ArrayList<>();
        solve(Kernels.forWork((long) LANES * size * (lags + 1) * drift.length), samples, models);
        return models;
    }

    private void solve(LaneKernels kernels, List<Sample> samples, List<Supplier<LinearModel>> models) {
        equations.solve(kernels, paths, (layout.initialRows() - lags) * size * LANES);
        for (int lane = 0; lane < samples.size(); lane++) {
            Sample sample = samples.get(lane);
            if (equations.isAccurate(lane)) {
                models.add(finished(model(sample, lane), lane));
            } else {
                models.add(() -> refit.fit(sample));
            }
        }
    }

    private Supplier<LinearModel> finished(LinearModel free, int lane) {
        if (restriction.isEmpty()) {
            return () -> free;
        }
        Concentrated fit = combinations.orElseThrow().of(free, equations, lane);
        return () -> restriction.orElseThrow().estimator().apply(free.sample(), fit);
    }

    private Matrix values(double[] cells, int lane) {
        double[] values = new double[layout.dates().size() * size];
        for (int i = 0; i < size; i++) {
            for (int cell = i; cell < values.length; cell += size) {
                values[cell] = cells[cell * LANES + lane] + means[i];
            }
        }
        return Matrix.adopt(layout.dates().size(), size, values);
    }

    private LinearModel model(Sample sample, int lane) {
        int terms = termMeans.length;
        double[] slopeValues = new double[size * size * lags];
        double[] termValues = new double[size * terms];
        double[] covariance = new double[size * size];
        for (int i = 0; i < size; i++) {
            for (int lag = 0; lag < lags; lag++) {
                for (int j = 0; j < size; j++) {
                    slopeValues[(i * lags + lag) * size + j] =
                            equations.coefficient(terms + (lags - 1 - lag) * size + j, i, lane);
                }
            }
            for (int j = 0; j < size; j++) {
                covariance[i * size + j] = equations.residualProduct(i, j, lane) / divisor;
            }
        }
        Matrix slopes = Matrix.adopt(size, size * lags, slopeValues);
        for (int i = 0; i < size; i++) {
            double shift = means[i] - meanOfLags(slopes, i);
            for (int term = 0; term < terms; term++) {
                termValues[i * terms + term] = equations.coefficient(term, i, lane);
                shift -= termValues[i * terms + term] * termMeans[term];
            }
            if (layout.hasConstant()) {
                termValues[i * terms] += shift;
            }
        }
        return new LinearModel(
                        sample,
                        slopes,
                        Matrix.adopt(size, terms, termValues),
                        new LinearModel.Covariance(Matrix.adopt(size, size, covariance), divisor, terms + size * lags))
                .with(Refit.class, refit);
    }

    /** One equation's lag terms when every lag stands at its mean. */
    private double meanOfLags(Matrix slopes, int equation) {
        double sum = 0;
        for (int column = 0; column < slopes.columns(); column += size) {
            for (int j = 0; j < size; j++) {
                sum += slopes.get(equation, column + j) * means[j];
            }
        }
        return sum;
    }
}
