package org.svarkit.nearunitroot;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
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
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.statistics.Quantiles;

/**
 * Confidence sets for an autoregression's responses that hold at short and long horizons alike: the LR test of
 * Gospodinov (2004), with critical values from a grid bootstrap (Mikusheva 2012).
 */
@Component(
        service = Output.class,
        property = {Method.NAME + "=lr-inversion", Method.FORMER_PROVIDER + "=org.svarkit.persistence"})
public final class LikelihoodInversion implements Output<LikelihoodInversion.Options> {
    private static final double REACH = 6;
    private static final int MOST_STEPS = 100;
    private static final int MOST_LAGS = 4;

    record Options(
            @Option(value = "", inline = true) Autoregression.Spec spec,

            @Option(value = "The horizons.", byDefault = "[1, 4, 8]", min = 1, max = 1000)
            List<Integer> horizons,

            @Option(value = "The null values tried at each.", byDefault = "25", min = 5, max = 1000)
            int grid,

            @Option(value = "The draws at each null value.", byDefault = "499", min = 49, max = 100_000)
            int draws,

            @Option(value = "The coverage of each interval.", byDefault = "[0.68, 0.9]")
            List<Double> levels) {
        Options {
            Band.checkLevels(levels);
            Names.requireDistinct(
                    "horizons", horizons.stream().map(String::valueOf).toList());
            if (spec.lags() > MOST_LAGS) {
                throw new InputException(
                        "lags",
                        "this method is feasible only for tiny models. Use at most " + MOST_LAGS
                                + " lags, or a bootstrap with bias adjustment.");
            }
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Confidence intervals for one series' responses to its own innovation that hold near a unit root, at any horizon.",
                "Gospodinov (2004); Mikusheva (2012); Kilian and Lütkepohl (2017), sections 12.7.1 and 12.7.3",
                "{\"method\": \"lr-inversion\", \"series\": \"rate\", \"lags\": 2, \"horizons\": [4, 12]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        Autoregression fit = options.spec().fit(context);
        List<List<double[]>> sets = options.horizons().stream()
                .map(horizon -> sets(fit, horizon, options, context))
                .toList();
        List<Band> bands = IntStream.range(0, options.levels().size())
                .mapToObj(i -> new Band(
                        options.levels().get(i),
                        sets.stream().mapToDouble(set -> set.get(i)[0]).toArray(),
                        sets.stream().mapToDouble(set -> set.get(i)[1]).toArray()))
                .toList();
        return Findings.of(
                "estimate",
                LabelledArray.of(
                                options.horizons().stream()
                                        .mapToDouble(horizon -> responses(fit.slopes(), horizon)[horizon])
                                        .toArray(),
                                new Axis("horizon", options.horizons()))
                        .withBands(bands)
                        .shownAs(Chart.TABLE, "Responses of " + options.spec().series() + " to its own innovation"));
    }

    private static List<double[]> sets(Autoregression fit, int horizon, Options options, RunContext context) {
        // Null values are the responses along the line on which they change fastest, so they are all attainable.
        Matrix gradient = gradient(fit.slopes(), horizon);
        double along = Algebra.crossProduct(gradient, fit.slopes()).get(0, 0);
        GridInversion grid = new GridInversion(Arrays.stream(
                        GridInversion.between(-REACH, REACH, options.grid()).points())
                .map(step -> responses(fit.restricted(gradient, along + step * fit.error(gradient)), horizon)[horizon])
                .sorted()
                .toArray());
        double[] observed = new double[options.grid()];
        double[][] statistics = new double[options.grid()][];
        Arrays.setAll(statistics, point -> {
            double value = grid.points()[point];
            Matrix restricted = restricted(fit, horizon, value, fit.slopes());
            observed[point] = fit.likelihoodRatio(restricted);
            return fit.simulated(
                    restricted,
                    options.draws(),
                    draw -> draw.likelihoodRatio(restricted(draw, horizon, value, restricted)),
                    context);
        });
        // Roots of the LR are about linear in the null value, which suits the interpolation.
        return options.levels().stream()
                .map(level -> grid.hull(
                        point -> Math.sqrt(Quantiles.ofSorted(statistics[point], level)) - Math.sqrt(observed[point])))
                .toList();
    }

    /** The least-squares slopes whose response is the given one, by linearising that constraint again and again. */
    private static Matrix restricted(Autoregression fit, int horizon, double value, Matrix start) {
        Matrix slopes = start;
        for (int step = 0; step < MOST_STEPS; step++) {
            Matrix gradient = gradient(slopes, horizon);
            Matrix change = Algebra.minus(
                    fit.restricted(
                            gradient,
                            value
                                    - responses(slopes, horizon)[horizon]
                                    + Algebra.crossProduct(gradient, slopes).get(0, 0)),
                    slopes);
            double length = Algebra.maxAbs(change);
            if (!(length > 1e-8)) {
                break;
            }
            slopes = Algebra.plus(slopes, Algebra.scaled(Math.min(1, 0.1 / length), change));
        }
        return slopes;
    }

    private static double[] responses(Matrix slopes, int horizon) {
        return Paths.responses(slopes.transpose(), Matrix.identity(1), horizon);
    }

    /** ∂φ_h/∂a_l = Σ_j φ_j·φ_(h−l−j). */
    private static Matrix gradient(Matrix slopes, int horizon) {
        double[] path = responses(slopes, horizon);
        return Matrix.of(
                slopes.rows(),
                1,
                (lag, only) -> IntStream.range(0, horizon - lag)
                        .mapToDouble(j -> path[j] * path[horizon - lag - 1 - j])
                        .sum());
    }
}
