package org.svarkit.factors.outputs;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.factors.panel.Eigenpairs;
import org.svarkit.factors.panel.Gaps;
import org.svarkit.factors.panel.PanelOptions;
import org.svarkit.factors.panel.SpectralDensity;
import org.svarkit.factors.panel.StandardisedPanel;
import org.svarkit.factors.panel.Vectors;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Stacks;

/** The two-sided estimator of the generalized dynamic factor model (Kilian and Lütkepohl 2017, section 16.1.2). */
@Component(service = Output.class, property = Method.NAME + "=dynamic-components")
public final class DynamicComponents implements Output<DynamicComponents.Options> {
    public record Options(
            @Option(value = "", inline = true) PanelOptions panel,

            @Option(value = "The number of dynamic factors.", min = 1, max = 200)
            int factors,

            @Option(value = "S, the last lag of Bartlett's window. Default: 2T^(1/3)/3, rounded.", min = 0, max = 1000)
            Optional<Integer> width,

            @Option(
                    value = "The leads of the components in the regression that gives the common parts.",
                    byDefault = "1",
                    min = 0,
                    max = 100)
            int leads,

            @Option(value = "Their lags.", byDefault = "1", min = 0, max = 100)
            int lags) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Dynamic principal components from the spectral density, and each series' common part on their leads and lags.",
                "Forni, Hallin, Lippi and Reichlin (2000); Kilian and Lütkepohl (2017), section 16.1.2",
                "{\"method\": \"dynamic-components\", \"factors\": 2}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StandardisedPanel panel = StandardisedPanel.of(context.data(), options.panel());
        int count = options.factors();
        int size = panel.size();
        panel.requireRoom("factors", count);
        Matrix values = Algebra.centred(Matrix.ofRows(Gaps.filled(panel.rows(), size, count)));
        SpectralDensity density =
                new SpectralDensity(values, options.width().orElse((int) Math.round(2 * Math.cbrt(values.rows()) / 3)));
        List<Eigenpairs> pairs = IntStream.rangeClosed(0, density.width())
                .mapToObj(j -> density.at(j, size, count))
                .toList();
        Matrix factors = Stacks.beside(IntStream.range(0, count)
                .mapToObj(k -> component(values, density, pairs, k))
                .toArray(Matrix[]::new));
        Axis axis = Axis.range("factor", 1, count);
        double[] shares = IntStream.range(0, count)
                .mapToDouble(k -> IntStream.range(0, pairs.size())
                                .mapToDouble(
                                        j -> density.weight(j) * pairs.get(j).values()[k])
                                .sum()
                        / density.total(size))
                .toArray();
        return panel.report(context)
                .with("width", density.width())
                .with(
                        "variance_share",
                        LabelledArray.of(shares, axis).shownAs(Chart.TABLE, "Each component's share of the variance"))
                .with(
                        "factors",
                        LabelledArray.of(factors.transpose(), axis, Axis.dates(panel.dates()))
                                .shownAs(Chart.LINES, "Dynamic principal components"))
                .with(
                        "eigenvalues",
                        LabelledArray.of(
                                        Matrix.of(
                                                count,
                                                pairs.size(),
                                                (k, j) -> pairs.get(j).values()[k]),
                                        axis,
                                        Axis.range("frequency", 0, density.width()))
                                .shownAs(Chart.COMPARED_LINES, "Eigenvalues at the frequencies 2πj/(2S + 1)"))
                .withAll(panel.common(common(values, factors, options)));
    }

    /**
     * Σ_k λ_k'x_(t−k), where λ_k is the mean of conj(v(ξ))·e^(ikξ). Outside the sample the series stand at their means.
     */
    private static Matrix component(Matrix values, SpectralDensity density, List<Eigenpairs> pairs, int which) {
        int size = values.columns();
        int width = density.width();
        double[][] filter = new double[2 * width + 1][size];
        double[] phases =
                phases(pairs.stream().map(pair -> pair.vectors()[which]).toList());
        for (int j = 0; j <= width; j++) {
            double[] vector = pairs.get(j).vectors()[which];
            for (int lag = -width; lag <= width; lag++) {
                double angle = lag * density.frequency(j) + phases[j];
                for (int i = 0; i < size; i++) {
                    filter[lag + width][i] +=
                            density.weight(j) * (vector[i] * Math.cos(angle) + vector[size + i] * Math.sin(angle));
                }
            }
        }
        return Matrix.of(
                values.rows(),
                1,
                (t, only) -> IntStream.rangeClosed(Math.max(-width, t + 1 - values.rows()), Math.min(width, t))
                        .mapToDouble(lag -> Vectors.dot(filter[lag + width], values.row(t - lag)))
                        .sum());
    }

    /**
     * The phase to take off each v(ξ), so that it changes as little as possible from one frequency to the next, which keeps
     * the filter short. The jump that is left between the last one and its mirror image is spread over all steps.
     */
    private static double[] phases(List<double[]> vectors) {
        int last = vectors.size() - 1;
        double[] phases = new double[last + 1];
        for (int j = 1; j <= last; j++) {
            phases[j] = phases[j - 1] + angle(vectors.get(j - 1), vectors.get(j));
        }
        double[] mirror = vectors.get(last).clone();
        Arrays.setAll(mirror, i -> 2 * i < mirror.length ? mirror[i] : -mirror[i]);
        double jump = Math.IEEEremainder(angle(vectors.get(last), mirror) + 2 * phases[last], 2 * Math.PI);
        Arrays.setAll(phases, j -> phases[j] - jump * j / (2 * last + 1));
        return phases;
    }

    /** The argument of from*·to. */
    private static double angle(double[] from, double[] to) {
        return Math.atan2(Vectors.dot(Vectors.timesI(from), to), Vectors.dot(from, to));
    }

    /** Missing at the first and last dates, which lack lags or leads. */
    private static Matrix common(Matrix values, Matrix factors, Options options) {
        int count = factors.columns();
        int span = options.leads() + options.lags();
        int rows = values.rows() - span;
        if (rows <= count * (span + 1)) {
            throw new InputException(
                    "lags", "the " + values.rows() + " dates are too few for so many leads and lags. Use fewer.");
        }
        Matrix regressors = Cube.of(rows, span + 1, count, (t, shift, j) -> factors.get(t + shift, j))
                .unfolded();
        LeastSquares fit = LeastSquares.of(regressors, values.block(options.lags(), 0, rows, values.columns()));
        if (!fit.hasFullRank()) {
            throw new NoSolutionException("The components and their lags are linearly dependent. Use fewer factors.");
        }
        Matrix fitted = Algebra.times(regressors, fit.coefficients());
        return Matrix.of(
                values.rows(),
                values.columns(),
                (t, i) -> t < options.lags() || t >= options.lags() + rows
                        ? Double.NaN
                        : fitted.get(t - options.lags(), i));
    }
}
