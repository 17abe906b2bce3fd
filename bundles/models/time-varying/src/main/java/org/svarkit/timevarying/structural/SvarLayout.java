package org.svarkit.timevarying.structural;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.FutureCovariances;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.chains.Horseshoe;
import org.svarkit.common.chains.StudentScales;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;

/**
 * A state holds the coefficients row by row; then for each shock its row of B0, its parameters and its log variances g = ωh; then any
 * horseshoe's scales.
 *
 * @param free for each shock, the variables in its equation
 */
record SvarLayout(
        Sample sample,
        VolatilitySvar.Options options,
        double[] scales,
        Matrix means,
        double[][] variances,
        int[][] free,
        Optional<Horseshoe> horseshoe) {
    /** A shock's parameters: |ω|, ρ, the log of ω's prior variance, ν, and the log of ω's conditional density at 0. */
    enum Parameter {
        STEP,
        PERSISTENCE,
        LOG_STEP_VARIANCE,
        FREEDOM,
        LOG_DENSITY_AT_ZERO
    }

    private static final int PARAMETERS = Parameter.values().length;

    static SvarLayout of(Sample sample, VolatilitySvar.Options options, RunContext context) {
        int size = sample.variables().size();
        Matrix means = options.coefficients().means(sample, options.lags(), 1, context);
        double[][] variances = options.coefficients().variances(sample, options.lags());
        return new SvarLayout(
                sample,
                options,
                options.coefficients().scales(sample),
                means,
                variances,
                IntStream.range(0, size)
                        .mapToObj(i -> IntStream.range(0, size)
                                .filter(j -> options.structural()
                                        .map(given -> given.get(i, j) != 0)
                                        .orElse(true))
                                .toArray())
                        .toArray(int[][]::new),
                options.horseshoe()
                        ? Optional.of(new Horseshoe(
                                options.coefficients(), sample, options.lags(), means, variances, context))
                        : Optional.empty());
    }

    int size() {
        return scales.length;
    }

    int count() {
        return means.columns();
    }

    int dates() {
        return sample.fittedRows();
    }

    /** Where a shock's part starts, with its row of B0. */
    int row(int shock) {
        return size() * count() + shock * (size() + PARAMETERS + dates());
    }

    int at(int shock, Parameter parameter) {
        return row(shock) + size() + parameter.ordinal();
    }

    int path(int shock) {
        return row(shock) + size() + PARAMETERS;
    }

    int horseshoeStart() {
        return row(size());
    }

    /** B0, row by row. */
    double[][] equations(double[] state) {
        double[][] rows = new double[size()][];
        Arrays.setAll(rows, i -> Arrays.copyOfRange(state, row(i), row(i) + size()));
        return rows;
    }

    Matrix structural(double[] state) {
        return Matrix.ofRows(equations(state));
    }

    Matrix impact(double[] state) {
        return Algebra.inverse(structural(state))
                .orElseThrow(
                        () -> new NoSolutionException(
                                "The structural equations are linearly dependent. Run a longer pilot, or free more of their elements."));
    }

    /**
     * Gives the shocks the order and the signs of those with this impact. The posterior is the same for all signs, and for all orders of
     * equations with the same zeros.
     */
    void match(double[] state, Matrix reference) {
        Matrix products = Algebra.times(structural(state), reference);
        Matrix cosines = Matrix.of(size(), size(), (i, j) -> products.get(i, j) / Subspaces.length(products.row(i)));
        double[] old = state.clone();
        Set<Integer> moved = new HashSet<>();
        Set<Integer> filled = new HashSet<>();
        List<int[]> pairs = IntStream.range(0, size())
                .boxed()
                .flatMap(from -> IntStream.range(0, size())
                        .filter(to -> Arrays.equals(free[from], free[to]))
                        .mapToObj(to -> new int[] {from, to}))
                .sorted(Comparator.comparingDouble(pair -> -Math.abs(cosines.get(pair[0], pair[1]))))
                .toList();
        for (int[] pair : pairs) {
            if (!moved.contains(pair[0]) && filled.add(pair[1])) {
                moved.add(pair[0]);
                System.arraycopy(old, row(pair[0]), state, row(pair[1]), row(1) - row(0));
                for (int j = 0; j < size() && cosines.get(pair[0], pair[1]) < 0; j++) {
                    state[row(pair[1]) + j] = 0 - state[row(pair[1]) + j];
                }
            }
        }
    }

    /**
     * The shocks have variance 1 where their log variances are at their mean of 0.
     *
     * @param seed of a draw's future variances; without one they are their means
     */
    LinearModel model(double[] state, Optional<Long> seed) {
        Matrix impact = impact(state);
        Axis shocks = new Axis("shock", sample.variables());
        FutureCovariances future = horizon -> {
            Optional<RandomGenerator> random = seed.map(SplittableRandom::new);
            double[] logs = IntStream.range(0, size())
                    .mapToDouble(i -> state[path(i) + dates() - 1])
                    .toArray();
            double[] spreads = new double[size()];
            return Stream.generate(() -> {
                        double[] deviations = IntStream.range(0, size())
                                .mapToDouble(i -> Math.sqrt(nextVariance(state, i, logs, spreads, random)))
                                .toArray();
                        return Matrix.of(size(), size(), (i, j) -> impact.get(i, j) * deviations[j]);
                    })
                    .limit(horizon)
                    .toList();
        };
        return Coefficients.model(
                        sample,
                        Dense.rows(state, 0, size(), count()),
                        new LinearModel.Covariance(Algebra.times(impact, impact.transpose()), dates(), count()))
                .with(FutureCovariances.class, future)
                .with(
                        OwnShocks.class,
                        new OwnShocks(
                                sample.variables(),
                                impact,
                                Findings.of(
                                        "structural",
                                        LabelledArray.of(
                                                        structural(state),
                                                        shocks,
                                                        new Axis("variable", sample.variables()))
                                                .shownAs(Chart.TABLE, "Structural equations")
                                                .uncertain())));
    }

    /** Moves a shock's log variance on by one date: at random, or else its mean and its variance. */
    private double nextVariance(
            double[] state, int shock, double[] logs, double[] spreads, Optional<RandomGenerator> random) {
        double step = state[at(shock, Parameter.STEP)];
        double persistence = state[at(shock, Parameter.PERSISTENCE)];
        logs[shock] = persistence * logs[shock]
                + (random.isPresent() ? step * random.get().nextGaussian() : 0);
        spreads[shock] = random.isPresent() ? 0 : persistence * persistence * spreads[shock] + step * step;
        return Math.exp(logs[shock] + spreads[shock] / 2)
                * (random.isPresent() && options.hasTails()
                        ? StudentScales.scale(state[at(shock, Parameter.FREEDOM)], 0, 0, random.get())
                        : 1);
    }

    /** Of all cells, in order. */
    List<String> names() {
        List<String> names = new ArrayList<>();
        sample.variables()
                .forEach(equation -> Coefficients.names(sample, options.lags())
                        .forEach(regressor -> names.add(regressor + " in " + equation)));
        for (String shock : sample.variables()) {
            Stream.of(
                            sample.variables().stream(),
                            Stream.of(Parameter.values())
                                    .map(parameter -> parameter
                                            .name()
                                            .toLowerCase(Locale.ROOT)
                                            .replace('_', ' ')),
                            sample.fittedDates().toList().stream().map(date -> "log variance in " + date))
                    .flatMap(part -> part)
                    .forEach(name -> names.add(name + " of the shock " + shock));
        }
        horseshoe.ifPresent(prior -> names.addAll(prior.names()));
        return names;
    }
}
