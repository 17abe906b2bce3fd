package org.svarkit.instruments;

import static org.svarkit.numerics.linear.Subspaces.dot;

import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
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
import org.svarkit.numerics.uncertainty.RobustPerturbation;

/**
 * Anderson-Rubin sets for the responses Φ_hΓ/Γ_v to a shock of unit effect (Montiel Olea, Stock and Watson 2021). The
 * variance allows for the estimation of the slopes, both in Φ_h and in the residuals.
 */
record RobustSets(LinearModel model, Series instrument, int variable, int hacLags) {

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
        Perturbation estimate = new RobustPerturbation(model, hacLags);
        double[][] rows = new double[estimate.directions()][];
        context.inParallel(
                rows.length, direction -> rows[direction] = DeltaMethod.slope(estimate, direction, numerators));
        Matrix slopes = Matrix.ofRows(rows);
        double[] values = numerators.apply(model);
        double[] ofImpact = slopes.column(variable * steps);
        List<RatioSets.Ratio> ratios = IntStream.range(0, values.length)
                .mapToObj(cell -> {
                    double[] own = slopes.column(cell);
                    return new RatioSets.Ratio(
                            values[cell],
                            values[variable * steps],
                            dot(own, own),
                            dot(own, ofImpact),
                            dot(ofImpact, ofImpact));
                })
                .toList();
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
