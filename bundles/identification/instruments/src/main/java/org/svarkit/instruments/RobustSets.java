package org.svarkit.instruments;

import static org.svarkit.numerics.linear.Subspaces.dot;

import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Perturbation;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.statistics.DeltaMethod;
import org.svarkit.numerics.statistics.RatioSets;

/**
 * Anderson-Rubin sets for the responses Φ_hΓ/Γ_v to a shock of unit effect (Montiel Olea, Stock and Watson 2021). The
 * variance allows for the estimation of the slopes, both in Φ_h and in the residuals.
 */
record RobustSets(LinearModel model, Series instrument, int variable, int hacLags) {

    private static final double FIXED = 1e-8;

    LabelledArray responses(int horizon, List<String> cumulate, List<Double> levels, RunContext context) {
        int steps = horizon + 1;
        int[] summed = Names.indicesOf("cumulate", "variable", cumulate, model.variables());
        Function<LinearModel, double[]> numerators = moved -> {
            LinearModel own = withinUnit(moved);
            Matrix covariance = Overlap.of(own, List.of(instrument)).covariance();
            double[] paths = own.size() < moved.size()
                    ? Observed.responses(own, covariance, horizon)
                    : Paths.responses(ExtraLags.usedSlopes(moved), covariance, horizon);
            Arrays.stream(summed).forEach(i -> Paths.cumulate(paths, i * steps, steps));
            return paths;
        };
        List<RatioSets.Ratio> ratios = ratios(
                ScoreSpan.of(model, instrument, hacLags),
                model,
                numerators,
                model.size() * steps,
                cell -> variable * steps,
                context);
        return LabelledArray.of(
                        ratios.stream()
                                .mapToDouble(ratio -> ratio.a() / ratio.b())
                                .toArray(),
                        new Axis("variable", model.variables()),
                        Axis.range("horizon", 0, horizon))
                .withBands(levels.stream()
                        .map(level -> RatioSets.band(level, ratios))
                        .toList())
                .shownAs(
                        Chart.LINES,
                        "Responses to a shock that raises " + model.variables().get(variable)
                                + " by 1, with Anderson-Rubin sets");
    }

    /**
     * The ratios of the first {@code count} values of a function of the model to others of them, with their robust covariances.
     *
     * @param denominator its place among the values, for each ratio
     */
    static List<RatioSets.Ratio> ratios(
            Perturbation estimate,
            LinearModel model,
            Function<LinearModel, double[]> function,
            int count,
            IntUnaryOperator denominator,
            RunContext context) {
        AtomicInteger done = new AtomicInteger();
        double[][] rows = new double[estimate.directions()][];
        context.inParallel(rows.length, direction -> {
            rows[direction] = DeltaMethod.slope(estimate, direction, function);
            synchronized (done) {
                context.progress("derivatives", done.incrementAndGet(), rows.length);
            }
        });
        Matrix slopes = Matrix.ofRows(rows);
        double[] values = function.apply(model);
        return IntStream.range(0, count)
                .mapToObj(place -> {
                    int below = denominator.applyAsInt(place);
                    double[] ofA = slopes.column(place);
                    double[] ofB = slopes.column(below);
                    double ratio = values[place] / values[below];
                    // A ratio that no sample could change is known, however weak the instrument.
                    return IntStream.range(0, ofA.length)
                                    .allMatch(k -> Math.abs(ofA[k] - ratio * ofB[k])
                                            <= FIXED
                                                    * Math.abs(ratio)
                                                    * Math.max(Math.abs(values[below]), Math.abs(ofB[k])))
                            ? new RatioSets.Ratio(ratio, 1, 0, 0, 0)
                            : new RatioSets.Ratio(
                                    values[place], values[below], dot(ofA, ofA), dot(ofA, ofB), dot(ofB, ofB));
                })
                .toList();
    }

    /** In a stacked model, the unit of the raised variable. */
    private LinearModel withinUnit(LinearModel whole) {
        return OwnErrors.withinUnitOf(List.of(model.variables().get(variable)), model)
                .apply(whole);
    }

    FirstStage firstStage() {
        LinearModel own = withinUnit(model);
        return FirstStage.of(
                Overlap.of(own, List.of(instrument)),
                own.variables().indexOf(model.variables().get(variable)),
                hacLags);
    }
}
