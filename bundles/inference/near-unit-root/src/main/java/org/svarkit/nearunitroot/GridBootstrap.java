package org.svarkit.nearunitroot;

import java.util.Arrays;
import java.util.List;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.statistics.Quantiles;

/** Hansen's (1999) grid bootstrap for the sum of an autoregression's slopes (Kilian and Lütkepohl 2017, section 12.7.3). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=grid-bootstrap", Method.FORMER_PROVIDER + "=org.svarkit.persistence"})
public final class GridBootstrap implements Output<GridBootstrap.Options> {
    /** The grid reaches this many standard errors to each side; near a unit root the set is far from centred. */
    private static final double REACH = 6;

    record Options(
            @Option(value = "", inline = true) Autoregression.Spec spec,

            @Option(value = "The null values tried.", byDefault = "25", min = 5, max = 1000)
            int grid,

            @Option(value = "The draws at each.", byDefault = "999", min = 49, max = 100_000)
            int draws,

            @Option(value = "The coverage of each interval.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        Options {
            Band.checkLevels(levels);
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "A confidence interval for a series' persistence, the sum of its autoregressive slopes, that holds up to a unit root.",
                "Hansen (1999); Kilian and Lütkepohl (2017), section 12.7.3",
                "{\"method\": \"grid-bootstrap\", \"series\": \"inflation\", \"lags\": 4}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Autoregression fit = options.spec().fit(context);
        GridInversion grid = GridInversion.between(
                fit.sum() - REACH * fit.errorOfSum(), fit.sum() + REACH * fit.errorOfSum(), options.grid());
        double[][] statistics = new double[options.grid()][];
        Arrays.setAll(statistics, point -> {
            double sum = grid.points()[point];
            // The same errors at every point make the critical values a smooth function of it.
            return fit.simulated(
                    fit.withSum(sum), options.draws(), draw -> (draw.sum() - sum) / draw.errorOfSum(), context);
        });
        List<Band> bands = options.levels().stream()
                .map(level -> {
                    double[] ends = grid.hull(point -> {
                        double observed = (fit.sum() - grid.points()[point]) / fit.errorOfSum();
                        return Math.min(
                                observed - Quantiles.ofSorted(statistics[point], (1 - level) / 2),
                                Quantiles.ofSorted(statistics[point], (1 + level) / 2) - observed);
                    });
                    return new Band(level, new double[] {ends[0]}, new double[] {ends[1]});
                })
                .toList();
        return Findings.of(
                "estimate",
                LabelledArray.of(
                                new double[] {fit.sum()},
                                new Axis("series", List.of(options.spec().series())))
                        .withBands(bands)
                        .shownAs(Chart.TABLE, "Sum of the autoregressive slopes"));
    }
}
