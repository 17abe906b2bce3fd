package org.svarkit.responses;

import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Duty;
import org.svarkit.api.method.Honours;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.linear.Subspaces;

/** How much of each variable's forecast error variance comes from the others (Diebold and Yilmaz 2012; Baruník and Křehlík 2018). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=connectedness", Method.KNOWN_AS + "=spillovers"})
@Honours({Duty.WEIGHTED_DATES, Duty.EXTRA_LAGS})
public final class Connectedness implements Output<Connectedness.Options> {
    public enum Shares {
        GENERALIZED,
        IDENTIFIED
    }

    public record Options(
            @Option(value = "The number of steps of the forecast error.", byDefault = "10", min = 1, max = 1000)
            int horizon,

            @Option(
                    value =
                            "Generalized shares, which need no order, or those of the identified shocks, the first of which is the first variable's own, and so on.",
                    byDefault = "generalized")
            Shares shares,

            @Option(
                    value =
                            "Lengths of cycles, in periods, at which to cut the frequencies into bands. Use a horizon well above the longest.",
                    byDefault = "[]")
            List<Double> periods) {
        public Options {
            for (int cut = 0; cut < periods.size(); cut++) {
                if (!(periods.get(cut) > (cut == 0 ? 2 : periods.get(cut - 1)))) {
                    throw new InputException(
                            "periods",
                            "list rising lengths above 2, such as [5, 20] for a week and a month of trading days.");
                }
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The shares of forecast error variance that variables give to and take from each other, in total and by frequency. For an index over time, put it in subsamples.",
                "Diebold and Yilmaz (2012); Baruník and Křehlík (2018)",
                "{\"method\": \"connectedness\", \"horizon\": 10}");
    }

    @Override
    public Needs needs(Options options) {
        return options.shares() == Shares.IDENTIFIED ? Needs.SHOCKS : Needs.MODEL;
    }

    @Override
    public Domain domain(Options options) {
        return Domain.linear(
                "its shares are those of one covariance for all dates. Use variance-decomposition, which simulates them.");
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        LinearModel model = subject.linear();
        int size = model.size();
        double[] paths = Observed.responses(model, impact(subject, options), options.horizon() - 1);
        Cube responses =
                Cube.adopt(size, size, options.horizon(), Arrays.copyOf(paths, size * size * options.horizon()));
        Matrix parts = Matrix.of(size, size, (i, j) -> Subspaces.dot(responses.path(i, j), responses.path(i, j)));
        double[] sums = IntStream.range(0, size)
                .mapToDouble(i -> Arrays.stream(parts.row(i)).sum() / 100)
                .toArray();
        Matrix table = Matrix.of(size, size, (i, j) -> parts.get(i, j) / sums[i]);
        Axis variables = new Axis("variable", model.variables());
        Axis sources = new Axis("from", model.variables());
        Findings findings = Findings.EMPTY
                .with("total", total(table))
                .with(
                        "estimate",
                        shown(
                                LabelledArray.of(new double[] {total(table)}, new Axis("index", List.of("total"))),
                                "Total connectedness, %"))
                .with(
                        "table",
                        shown(
                                LabelledArray.of(table, variables, sources),
                                "Shares of each variable's forecast error variance, %"))
                .with(
                        "directional",
                        shown(
                                LabelledArray.of(
                                        variables,
                                        new Axis("direction", List.of("to others", "from others", "net")),
                                        (i, direction) -> {
                                            double to = Arrays.stream(table.column(i))
                                                            .sum()
                                                    - table.get(i, i);
                                            double from = 100 - table.get(i, i);
                                            return direction == 0 ? to : direction == 1 ? from : to - from;
                                        }),
                                "What each variable gives and takes, %"));
        if (options.periods().isEmpty()) {
            return findings;
        }
        if (options.periods().get(options.periods().size() - 1) > options.horizon() && !context.isDraw()) {
            context.warn(
                    "short-horizon",
                    "Responses over " + options.horizon()
                            + " steps cannot tell longer cycles apart. Raise the horizon well above the longest of 'periods'.");
        }
        Axis bands = bands(options.periods());
        List<Matrix> tables = IntStream.range(0, bands.size())
                .mapToObj(band -> Matrix.of(
                        size,
                        size,
                        (i, j) -> inBand(
                                        responses.path(i, j),
                                        band == options.periods().size()
                                                ? 0
                                                : 2
                                                        * Math.PI
                                                        / options.periods().get(band),
                                        band == 0
                                                ? Math.PI
                                                : 2
                                                        * Math.PI
                                                        / options.periods().get(band - 1))
                                / sums[i]))
                .toList();
        return findings.with(
                        "total_by_band",
                        shown(
                                LabelledArray.of(
                                        tables.stream()
                                                .mapToDouble(Connectedness::total)
                                                .toArray(),
                                        bands),
                                "Total connectedness by the length of cycles, %"))
                .with(
                        "table_by_band",
                        shown(
                                LabelledArray.of(
                                        bands,
                                        variables,
                                        sources,
                                        (band, i, j) -> tables.get(band).get(i, j)),
                                "Shares by the length of cycles, %"));
    }

    private static LabelledArray shown(LabelledArray array, String title) {
        return array.shownAs(Chart.TABLE, title).measuring(Measure.OTHER).uncertain();
    }

    private static Matrix impact(Subject subject, Options options) {
        Matrix covariance = subject.linear().covariance();
        if (options.shares() == Shares.GENERALIZED) {
            return Matrix.of(
                    covariance.rows(),
                    covariance.rows(),
                    (i, j) -> covariance.get(i, j) / Math.sqrt(covariance.get(j, j)));
        }
        Matrix impact = subject.structural().impact();
        if (impact.columns() < impact.rows()) {
            throw new InputException(
                    "shares",
                    "each variable needs a shock of its own, and the identification gives " + impact.columns() + " of "
                            + impact.rows() + ". Identify all, or use generalized.");
        }
        return impact;
    }

    private static double total(Matrix table) {
        return IntStream.range(0, table.rows())
                .mapToDouble(i -> Arrays.stream(table.row(i)).sum() - table.get(i, i))
                .average()
                .orElseThrow();
    }

    /** ∫ |Σ_h ψ_h·e^(−iωh)|² dω/π between two frequencies, from the path's products at each lag. */
    private static double inBand(double[] path, double low, double high) {
        double sum = (high - low) * Subspaces.dot(path, path);
        for (int lag = 1; lag < path.length; lag++) {
            double product = 0;
            for (int h = lag; h < path.length; h++) {
                product += path[h] * path[h - lag];
            }
            sum += 2 * product * (Math.sin(lag * high) - Math.sin(lag * low)) / lag;
        }
        return sum / Math.PI;
    }

    private static Axis bands(List<Double> periods) {
        List<String> ends = Stream.concat(Stream.of(2.0), periods.stream())
                .map(period -> BigDecimal.valueOf(period).stripTrailingZeros().toPlainString())
                .toList();
        return new Axis(
                "periods",
                IntStream.range(0, ends.size())
                        .mapToObj(band -> band == periods.size()
                                ? "over " + ends.get(band)
                                : ends.get(band) + " to " + ends.get(band + 1))
                        .toList());
    }
}
