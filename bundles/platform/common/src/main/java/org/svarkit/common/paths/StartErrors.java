package org.svarkit.common.paths;

import java.util.List;
import java.util.Map;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.HiddenStart;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.PathErrors;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;

/**
 * What the errors of a {@link HiddenStart} do to a forecast.
 *
 * @param errors equally likely, each [date, variable] up to the end of the sample; none if all was observed
 */
public record StartErrors(List<String> variables, List<Matrix> errors) {
    /** Apart from the streams of future shocks. */
    private static final int STREAM = Integer.MAX_VALUE;

    public static StartErrors of(LinearModel model) {
        return new StartErrors(
                model.variables(),
                model.facet(HiddenStart.class).map(HiddenStart::errors).orElse(List.of()));
    }

    /** One normal error with the estimate's covariance, for a draw that starts from the estimate's values; otherwise none. */
    public static StartErrors drawn(Subject subject, RunContext context) {
        LinearModel estimate = subject.linearEstimate();
        if (!context.isDraw()
                || subject.uncertainty() != Subject.Uncertainty.SAMPLING
                || estimate.facet(HiddenStart.class).isEmpty()) {
            return new StartErrors(estimate.variables(), List.of());
        }
        List<Matrix> all = context.once(StartErrors.class, () -> of(estimate)).errors();
        RandomGenerator random = context.random(STREAM);
        return new StartErrors(
                estimate.variables(),
                all.stream()
                        .map(error -> Algebra.scaled(random.nextGaussian() / Math.sqrt(all.size()), error))
                        .reduce(Algebra::plus)
                        .stream()
                        .toList());
    }

    /** For each error its effects, [step, variable]. */
    public List<Matrix> ahead(LinearModel model, int horizon) {
        return errors.stream()
                .map(error -> Paths.after(
                        model.slopes(),
                        error.block(error.rows() - model.lags(), 0, model.lags(), model.size()),
                        Matrix.zeros(horizon, model.size())))
                .toList();
    }

    /** The sample with the {@link #drawn} error. */
    public Sample moved(Sample sample) {
        return errors.stream()
                .findFirst()
                .map(error -> sample.withValues(Algebra.plus(
                        sample.values(),
                        Stacks.above(Matrix.zeros(sample.dates().size() - error.rows(), error.columns()), error))))
                .orElse(sample);
    }

    /** As independent sources of error, for {@link PathErrors.Normal#earlier}. */
    public List<Map<String, double[]>> bySeries() {
        return errors.stream()
                .map(error -> Algebra.scaled(1 / Math.sqrt(errors.size()), error))
                .map(error -> IntStream.range(0, variables.size())
                        .boxed()
                        .collect(Collectors.toMap(variables::get, error::column)))
                .toList();
    }

    /** A path of a draw, or one whose bands the draws give, with the {@link #drawn} error that it started from. */
    public LabelledArray noted(LabelledArray path) {
        return path.withErrors(
                new PathErrors.Drawn(bySeries().stream().findFirst().orElse(Map.of())));
    }
}
