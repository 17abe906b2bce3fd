package org.svarkit.factors.model;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Loadings;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.model.Sample;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.lanes.LaneBatch;
import org.svarkit.numerics.lanes.LaneRecursion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.LagRegression;

/**
 * The bootstrap of a factor model (Yamamoto 2019; Kilian and Lütkepohl 2017, sections 16.2.1 and 16.2.2). Any bootstrap
 * simulates the model's variables; this builds a panel around them, with the gaps of the actual one, and estimates all again.
 */
final class FactorRefit implements Refit {
    private final FactorSystem system;
    private final Factors.Extraction extraction;
    private final Supplier<double[][]> rows;
    private final Factors factors;
    private final LinearModel var;
    private final LinearModel shown;

    /** Made when first needed, which for most draws is never. */
    private volatile @Nullable Source source;

    private record Source(IdiosyncraticDraws errors, int[][] gaps) {}

    /** The factors estimated from an artificial panel, which is not kept: it can be made again from its seed. */
    private record Replicate(Supplier<double[][]> rows, Factors factors, Sample sample) {}

    /** Estimates the factors of the panel that these variables and this seed give. It serves one thread. */
    @FunctionalInterface
    private interface Estimator {
        Factors of(Matrix truth, long seed);
    }

    FactorRefit(
            FactorSystem system,
            Factors.Extraction extraction,
            Supplier<double[][]> rows,
            Factors factors,
            LinearModel var) {
        this.system = system;
        this.extraction = extraction;
        this.rows = rows;
        this.factors = factors;
        this.var = var;
        this.shown = system.shown(var, factors, rows);
    }

    LinearModel model() {
        return shown.with(Refit.class, this);
    }

    @Override
    public LinearModel fit(Sample sample) {
        Replicate replicate = replicate(sample, onWholePanels());
        return finish(replicate, system.var(replicate.sample, replicate.factors));
    }

    @Override
    public Batch batch(LinearModel generator) {
        if (factors.joint().isPresent()) {
            Batch plain = Refit.super.batch(generator);
            Matrix residuals = Algebra.centred(shown.rawResiduals());
            // Smoothed factors vary less than the true ones, so their residuals are stretched to the estimated
            // covariance.
            Matrix stretch = Algebra.times(
                    Cholesky.ofResiduals(shown.covariance()).lower(),
                    Cholesky.ofResiduals(Algebra.scaled(
                                    1 / (residuals.rows() - shown.regressors()),
                                    Algebra.crossProduct(residuals, residuals)))
                            .whiten(Matrix.identity(shown.size())));
            return resamples -> plain.replicate(resamples.stream()
                    .map(resample -> Double.isNaN(resample.side().apply(new double[residuals.rows()])[0])
                            ? resample
                            : new Resample(
                                    resample.initial(),
                                    Algebra.times(resample.errors(), stretch.transpose()),
                                    resample.side()))
                    .toList());
        }
        LaneBatch lanes = new LaneBatch(var, var.lags(), var.divisor(), system::leastSquares);
        Estimator estimator = onMoments().orElseGet(this::onWholePanels);
        return resamples -> {
            List<Supplier<LinearModel>> models = new ArrayList<>();
            for (int first = 0; first < resamples.size(); first += LaneRecursion.LANES) {
                models.addAll(fitTogether(
                        simulate(
                                generator,
                                resamples.subList(first, Math.min(resamples.size(), first + LaneRecursion.LANES))),
                        lanes,
                        estimator));
            }
            return models;
        };
    }

    private static List<Sample> simulate(LinearModel generator, List<Resample> resamples) {
        Sample layout = generator.sample();
        Matrix drift =
                Algebra.times(layout.termValues(), generator.termCoefficients().transpose());
        List<Matrix> paths = Paths.of(
                generator.slopes(),
                layout.initialRows(),
                resamples.stream()
                        .map(resample -> Stacks.above(resample.initial(), Algebra.plus(drift, resample.errors())))
                        .toList());
        return IntStream.range(0, paths.size())
                .mapToObj(
                        i -> layout.replicate(Stacks.above(resamples.get(i).initial(), paths.get(i)), resamples.get(i)))
                .toList();
    }

    private List<Supplier<LinearModel>> fitTogether(List<Sample> samples, LaneBatch lanes, Estimator estimator) {
        List<Replicate> found = new ArrayList<>();
        Map<Integer, NoSolutionException> failures = new TreeMap<>();
        for (int i = 0; i < samples.size(); i++) {
            try {
                found.add(replicate(samples.get(i), estimator));
            } catch (NoSolutionException failure) {
                failures.put(i, failure);
            }
        }
        List<Supplier<LinearModel>> vars =
                lanes.fit(found.stream().map(Replicate::sample).toList());
        List<Supplier<LinearModel>> models = new ArrayList<>();
        IntStream.range(0, found.size())
                .forEach(i -> models.add(() -> finish(found.get(i), vars.get(i).get())));
        failures.forEach((place, failure) -> models.add(place, () -> {
            throw failure;
        }));
        return models;
    }

    private LinearModel finish(Replicate replicate, LinearModel fitted) {
        return new FactorRefit(system, extraction, replicate.rows, replicate.factors, fitted).model();
    }

    private double[][] emptyPanel() {
        return new double[system.panel().dates().size()][system.panel().size() + system.observed().length];
    }

    private double[][] fill(double[][] panel, Matrix variables, long seed) {
        Source from = source();
        from.errors.draw(panel, new SplittableRandom(seed));
        factors.measurement().generate(variables, panel);
        system.putObserved(panel, variables);
        for (int i = 0; i < from.gaps.length; i++) {
            for (int t : from.gaps[i]) {
                panel[t][i] = Double.NaN;
            }
        }
        return panel;
    }

    private Estimator onWholePanels() {
        double[][] panel = emptyPanel();
        if (system.options().reestimate()) {
            Factors.Extraction own = extraction.forOneThread(panel.length, panel[0].length);
            return (truth, seed) -> own.of(fill(panel, truth, seed));
        }
        Measurement measurement = factors.measurement();
        return (truth, seed) -> new Factors(
                truth,
                Measurement.regress(
                        Vectors.columns(fill(panel, truth, seed), measurement.size()),
                        truth,
                        measurement.ownLags().columns()));
    }

    /** The same factors in less time, where they are the components of a complete panel with resampled errors. */
    private Optional<Estimator> onMoments() {
        if (!(system.options().reestimate()
                && extraction instanceof ComponentFactors components
                && components.incomplete().length == 0
                && source().errors instanceof IdiosyncraticDraws.Resampled errors)) {
            return Optional.empty();
        }
        ResampledPanel panel = new ResampledPanel(
                errors.pool(),
                Stacks.above(
                        factors.measurement().loadings(),
                        Matrix.identity(var.size()).selectRows(system.observed())));
        return Optional.of((truth, seed) -> components.of(
                panel.moments(truth, errors.pick(new SplittableRandom(seed))),
                Stacks.columns(truth, system.observed())));
    }

    private Replicate replicate(Sample sample, Estimator estimator) {
        RandomGenerator random = generator(sample.values());
        Matrix truth = system.isReduced() ? states(sample, random) : sample.values();
        if (!(Algebra.maxAbs(truth) < 1e100)) {
            throw new NoSolutionException("The artificial factors explode.");
        }
        long seed = random.nextLong();
        Factors found = system.fixed(estimator.of(truth, seed), Optional.of(truth));
        return new Replicate(
                () -> fill(emptyPanel(), truth, seed), found, system.layout().estimatedFrom(sample, found.values()));
    }

    /** The static factors that these surprises drive, with what the dynamic factors leave of their innovations drawn anew. */
    private Matrix states(Sample sample, RandomGenerator random) {
        Matrix impact = shown.facet(Loadings.class)
                .flatMap(Loadings::states)
                .orElseThrow()
                .impact()
                .transpose();
        Matrix rest = Algebra.minus(var.rawResiduals(), Algebra.times(shown.rawResiduals(), impact));
        Matrix errors = Algebra.plus(
                Algebra.times(LagRegression.rawTargets(sample), impact),
                rest.selectRows(random.ints(rest.rows(), 0, rest.rows()).toArray()));
        return var.simulate(new Resample(
                        var.sample().values().block(0, 0, sample.initialRows(), var.size()),
                        errors,
                        UnaryOperator.identity()))
                .values();
    }

    /**
     * A refit is given no random numbers, so the idiosyncratic errors are seeded by the ups and downs of the artificial sample.
     * These depend on the draw's stream alone, and neither on rounding nor on units.
     */
    private static RandomGenerator generator(Matrix values) {
        long seed = 0;
        for (int t = 1; t < values.rows(); t++) {
            seed = 0x9E3779B97F4A7C15L * seed + (values.get(t, 0) > values.get(t - 1, 0) ? 1 : 2);
        }
        return new SplittableRandom(seed);
    }

    private Source source() {
        Source known = source;
        if (known == null) {
            double[][] series = factors.measurement().residuals(rows.get(), factors.values());
            for (int i = 0; i < series.length; i++) {
                double[] one = series[i];
                double mean =
                        Arrays.stream(one).filter(Double::isFinite).average().orElse(0);
                Arrays.setAll(one, t -> one[t] - mean);
                double stretch = factors.joint().isEmpty()
                        ? 1
                        : Math.sqrt(factors.joint().get().variances().get(i) / Vectors.meanSquare(one));
                Arrays.setAll(one, t -> one[t] * stretch);
            }
            known = new Source(
                    system.options().idiosyncratic() == FactorOptions.Idiosyncratic.RESAMPLED
                            ? IdiosyncraticDraws.resampled(series)
                            : IdiosyncraticDraws.autoregressive(
                                    series, system.options().idiosyncraticLags()),
                    Arrays.stream(series).map(Vectors::gaps).toArray(int[][]::new));
            source = known;
        }
        return known;
    }
}
