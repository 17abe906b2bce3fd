package org.svarkit.itests.files;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.Analysis;

/** Results with every kind of chart and with text that tries to be markup, as a plugin might give them. */
final class Gallery {
    static final String HOSTILE = "=1+1</script><img src=x onerror=alert(1)>'\"&\\input{x}%";

    private Gallery() {}

    static Results results() {
        Axis variables = new Axis("variable", List.of(HOSTILE, "prices"));
        Axis horizons = Axis.range("horizon", 0, 11);
        Axis dates = Axis.dates(Timeline.from(Period.quarter(1970, 1), 120));
        LabelledArray line = waves(variables, horizons);
        double[] lower = Arrays.stream(line.toArray()).map(value -> value - 0.3).toArray();
        double[] upper = Arrays.stream(line.toArray()).map(value -> value + 0.3).toArray();
        Arrays.fill(upper, 4, 7, Double.POSITIVE_INFINITY);
        Arrays.fill(lower, 20, 23, 0.5);
        Arrays.fill(upper, 20, 23, -0.25);
        LabelledArray banded = line.withBands(List.of(new Band(0.9, lower, upper)));
        LabelledArray compared = waves(variables, new Axis("method", List.of("VAR", HOSTILE)), horizons);
        LabelledArray regimes = waves(Axis.range("regime", 1, 2), dates);
        Findings output = Findings.EMPTY
                .with("verdict", HOSTILE + " holds.")
                .with("weak", banded.shownAs(Chart.LINES, HOSTILE))
                .with("table", banded.shownAs(Chart.TABLE, HOSTILE))
                .with(
                        "draws",
                        waves(variables, Axis.range("draw", 1, 40), horizons)
                                .shownAs(new LabelledArray.Display(Chart.SHOTGUN, "Draws", Optional.of("weak"))))
                .with(
                        "compared",
                        compared.withBands(List.of(new Band(
                                        0.68,
                                        Arrays.stream(compared.toArray())
                                                .map(value -> value - 0.2)
                                                .toArray(),
                                        Arrays.stream(compared.toArray())
                                                .map(value -> value + 0.2)
                                                .toArray())))
                                .shownAs(Chart.COMPARED_LINES, "Compared"))
                .with("drift", waves(variables, dates, horizons).shownAs(Chart.OVER_TIME, "Over time"))
                .with(
                        "regimes",
                        regimes.withValues(Arrays.stream(regimes.toArray())
                                        .map(value -> Math.min(1, value * value))
                                        .toArray())
                                .shownAs(Chart.PROBABILITIES, "Regimes"))
                .with("nested/limit", Double.POSITIVE_INFINITY);
        return of(output);
    }

    /** 200 series and 3 shocks. */
    static Results large() {
        Axis series = new Axis(
                "variable",
                IntStream.rangeClosed(1, 200).mapToObj(i -> "series " + i).toList());
        return of(Findings.of(
                "estimate",
                waves(series, new Axis("shock", List.of("demand", "supply", "policy")), Axis.range("horizon", 0, 24))
                        .shownAs(Chart.LINES, "Responses")));
    }

    private static Results of(Findings output) {
        return new Results(
                Analysis.EMPTY.with("title", HOSTILE),
                new Provenance("1", Map.of(), Map.of(HOSTILE, "0"), List.of()),
                List.of(new Warning("odd", HOSTILE)),
                Findings.EMPTY.with("outputs/gallery", output));
    }

    private static LabelledArray waves(Axis... axes) {
        int length = axes[axes.length - 1].size();
        int cells = Arrays.stream(axes).mapToInt(Axis::size).reduce(1, Math::multiplyExact);
        return LabelledArray.of(
                IntStream.range(0, cells)
                        .mapToDouble(cell -> Math.cos(cell
                                        % length
                                        * (0.3 + 0.2 * Math.sin(cell / length * (cells > 2000 ? 0.01 : 1.0))))
                                * Math.exp(-1.0 * (cell % length) / length))
                        .toArray(),
                axes);
    }
}
