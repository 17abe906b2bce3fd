package org.svarkit.projections.core;

import java.util.List;
import java.util.function.DoubleSupplier;
import java.util.function.Supplier;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Measure;
import org.svarkit.api.result.PathErrors;
import org.svarkit.numerics.statistics.DeltaMethod;

/**
 * One estimated response. Its errors are computed on request, since a bootstrap's draws need none.
 *
 * @param influence each origin's share of the estimation error
 */
public record Response(double value, Supplier<double[]> influence, DoubleSupplier standardError) {

    public static double[] values(List<Response> responses) {
        return responses.stream().mapToDouble(Response::value).toArray();
    }

    public static double[] standardErrors(List<Response> responses) {
        return responses.stream()
                .mapToDouble(response -> response.standardError().getAsDouble())
                .toArray();
    }

    /**
     * The array {@code estimate} with normal bands, and its standard errors, as an output reports them.
     *
     * @param lags those of Newey and West for the correlations between responses
     */
    public static Findings report(
            List<Response> responses, LabelledArray estimate, String errorsKey, List<Double> levels, int lags) {
        double[] errors = standardErrors(responses);
        PathErrors joint = new PathErrors.Normal(() -> ErrorFactor.neweyWest(
                        responses.stream()
                                .map(response -> response.influence().get())
                                .toList(),
                        lags)
                .scaledTo(errors)
                .rows());
        return Findings.of(
                        "estimate",
                        DeltaMethod.withBands(estimate, errors, levels)
                                .withErrors(joint)
                                .measuring(Measure.EFFECT))
                .with(
                        errorsKey,
                        estimate.withValues(errors)
                                .shownAs(Chart.NONE, "Standard errors")
                                .withErrors(joint));
    }
}
