package org.svarkit.transforms;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.hipparchus.complex.Complex;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Matrix;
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

/** What a filter does to each frequency, and to series that have no cycle (Kilian and Lütkepohl 2017, sections 19.1.3 and 19.1.4). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=filter-response", Method.FORMER_PROVIDER + "=org.svarkit.filters"})
public final class FilterResponse implements Output<FilterResponse.Options> {
    /** The midpoint rule converges very fast for a smooth periodic integrand. */
    private static final int GRID = 4096;

    public enum Kind {
        HP,
        BAXTER_KING,
        DIFFERENCE
    }

    public record Options(
            @Option(
                    "The Hodrick-Prescott cycle far from the ends of the sample, the Baxter-King cycle, or a difference.")
            Kind filter,

            @Option(value = "The smoothing of hp.", byDefault = "1600", min = 1e-6, max = 1e9, onlyWith = "filter=hp")
            double lambda,

            @Option(
                    value = "The shortest period that baxter-king keeps.",
                    byDefault = "6",
                    min = 2,
                    onlyWith = "filter=baxter-king")
            double shortest,

            @Option(
                    value = "The longest period that baxter-king keeps.",
                    byDefault = "32",
                    min = 2,
                    onlyWith = "filter=baxter-king")
            double longest,

            @Option(
                    value = "The leads and lags of baxter-king.",
                    byDefault = "12",
                    min = 1,
                    max = 1000,
                    onlyWith = "filter=baxter-king")
            int reach,

            @Option(
                    value = "The span of the difference.",
                    byDefault = "1",
                    min = 1,
                    max = 1000,
                    onlyWith = "filter=difference")
            int span,

            @Option(value = "The longest period to show.", byDefault = "80", min = 2, max = 10_000)
            int periods,

            @Option(value = "The last lag of the autocorrelations.", byDefault = "20", min = 1, max = 1000)
            int lags) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A filter's gain and phase, and the autocorrelations that it creates in white noise and in a random walk.",
                "Kilian and Lütkepohl (2017), sections 19.1.3 and 19.1.4",
                "{\"method\": \"filter-response\", \"filter\": \"hp\", \"lambda\": 1600}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Axis periods = Axis.range("period", 2, options.periods());
        List<Complex> values = IntStream.rangeClosed(2, options.periods())
                .mapToObj(period -> transfer(options, 2 * Math.PI / period))
                .toList();
        double[] frequencies = IntStream.range(0, GRID)
                .mapToDouble(k -> Math.PI * (k + 0.5) / GRID)
                .toArray();
        double[] power = Arrays.stream(frequencies)
                .map(w -> Math.pow(transfer(options, w).norm(), 2))
                .toArray();
        Matrix covariances = Matrix.of(
                2,
                options.lags() + 1,
                (input, lag) -> IntStream.range(0, GRID)
                        .mapToDouble(k -> power[k]
                                * Math.cos(lag * frequencies[k])
                                / (input == 0 ? 1 : 2 - 2 * Math.cos(frequencies[k])))
                        .sum());
        return Findings.of(
                        "gain",
                        LabelledArray.of(
                                        values.stream()
                                                .mapToDouble(Complex::norm)
                                                .toArray(),
                                        periods)
                                .shownAs(Chart.LINES, "Gain"))
                .with(
                        "phase",
                        LabelledArray.of(
                                        values.stream()
                                                .mapToDouble(Complex::getArgument)
                                                .toArray(),
                                        periods)
                                .shownAs(Chart.LINES, "Phase in radians"))
                .with(
                        "autocorrelations",
                        LabelledArray.of(
                                        Matrix.of(
                                                2,
                                                options.lags(),
                                                (input, j) ->
                                                        covariances.get(input, j + 1) / covariances.get(input, 0)),
                                        new Axis("input", List.of("white noise", "random walk")),
                                        Axis.range("lag", 1, options.lags()))
                                .shownAs(Chart.LINES, "Autocorrelations of the filtered series"));
    }

    private static Complex transfer(Options options, double frequency) {
        return switch (options.filter()) {
            case HP -> new Complex(1 - 1 / (1 + 4 * options.lambda() * Math.pow(1 - Math.cos(frequency), 2)));
            case BAXTER_KING -> {
                double[] weights = BandPass.truncated(options.shortest(), options.longest(), options.reach());
                yield new Complex(IntStream.rangeClosed(-options.reach(), options.reach())
                        .mapToDouble(j -> weights[Math.abs(j)] * Math.cos(j * frequency))
                        .sum());
            }
            case DIFFERENCE ->
                new Complex(1 - Math.cos(options.span() * frequency), Math.sin(options.span() * frequency));
        };
    }
}
