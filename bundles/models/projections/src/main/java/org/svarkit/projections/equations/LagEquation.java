package org.svarkit.projections.equations;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.SingleEquation;
import org.svarkit.numerics.regression.StandardErrors;
import org.svarkit.numerics.statistics.LongRunCovariance;
import org.svarkit.numerics.statistics.TestStatistic;
import org.svarkit.projections.core.Columns;
import org.svarkit.projections.core.Origins;
import org.svarkit.projections.core.Projection;
import org.svarkit.projections.core.RegressionResponses;
import org.svarkit.projections.core.Response;

/** β(L)y_t = c + γ(L)x_t + e_t for an observed shock x (Kilian and Lütkepohl 2017, sections 7.5.1 and 7.5.3). */
final class LagEquation {
    private final Dataset data;
    private final LagOptions options;
    private final int initial;
    private final Origins span;
    private final Origins origins;
    private final Columns regressors;

    LagEquation(Dataset data, LagOptions options) {
        Series shock = data.get(options.shock());
        this.data = data;
        this.options = options;
        this.initial = Math.max(options.lags(), options.ownLags());
        this.span = Origins.of(data, List.of(options.series(), options.shock()), initial);
        // Between events the lags of a HAC covariance count events.
        this.origins = Origins.of(
                span.where(row -> !options.eventsOnly() || shock.get(row) != 0).usedRows());
        this.regressors = Columns.CONSTANT
                .and(column(options.shock()).lags(0, options.lags()))
                .and(column(options.series()).lags(1, options.ownLags()));
    }

    private Columns column(String name) {
        return Columns.of(data, List.of(name));
    }

    Origins origins() {
        return origins;
    }

    Sample sample() {
        return RegressionResponses.sample(data, List.of(options.series()), span, initial);
    }

    int hacLags() {
        return options.standardErrors() == StandardErrors.HAC
                ? options.hacLags().orElse(LongRunCovariance.usualLags(origins.observations()))
                : 0;
    }

    Projection fit(Origins from) {
        return Projection.of(from, column(options.series()), regressors);
    }

    /** The weights of γ(L)/β(L), with errors by the delta method. */
    List<Response> responses(Projection fit) {
        double[] coefficients = fit.equation(0).coefficients();
        int steps = options.lastHorizon() + 1;
        int firstOwn = 2 + options.lags();
        Matrix own = Matrix.of(1, options.ownLags(), (i, j) -> coefficients[firstOwn + j]);
        UnaryOperator<double[]> divide = input -> Paths.after(
                        own, Matrix.zeros(options.ownLags(), 1), Stacks.column(Arrays.copyOf(input, steps)))
                .toArray();
        double[] responses = divide.apply(Arrays.copyOfRange(coefficients, 1, firstOwn));
        // The derivatives of γ(L)/β(L): Lʲ/β(L) for γ_j, and Lʲγ(L)/β(L)² for β_j.
        double[] once = divide.apply(new double[] {1});
        double[] twice = divide.apply(responses);
        if (options.cumulate()) {
            Stream.of(responses, once, twice).forEach(path -> Paths.cumulate(path, 0, steps));
        }
        Columns slopes = Columns.NONE
                .with("constant", h -> 0)
                .and(Columns.NONE.with("shock", h -> h < 0 ? 0 : once[h]).lags(0, options.lags()))
                .and(Columns.NONE.with("own", h -> h < 0 ? 0 : twice[h]).lags(1, options.ownLags()));
        Matrix covariance = fit.equation(0).covariance(options.standardErrors(), hacLags());
        return IntStream.range(0, steps)
                .mapToObj(h -> {
                    Matrix gradient = slopes.at(h);
                    return new Response(
                            responses[h],
                            () -> Algebra.times(
                                            gradient,
                                            Matrix.ofRows(IntStream.range(0, regressors.size())
                                                    .mapToObj(regressor -> fit.influence(0, regressor))
                                                    .toArray(double[][]::new)))
                                    .toArray(),
                            () -> Math.sqrt(Subspaces.dot(
                                    gradient.toArray(),
                                    Algebra.times(gradient, covariance).toArray())));
                })
                .toList();
    }

    Findings details(Projection fit, RunContext context) {
        if (Arrays.stream(data.get(options.shock()).toArray()).noneMatch(value -> value == 0)) {
            context.ignores("events_only", "'" + options.shock() + "' is not zero at any date");
        }
        SingleEquation equation = fit.equation(0);
        return Findings.EMPTY
                .with("observations", origins.observations())
                .with(
                        "tests",
                        TestStatistic.table(
                                "Wald test that the shock has no effect",
                                Map.of(
                                        "wald",
                                        equation.zeros(1, options.lags() + 1, options.standardErrors(), hacLags()))))
                .with(
                        "coefficients",
                        CoefficientTable.of(
                                regressors,
                                equation.coefficients(),
                                equation.covariance(options.standardErrors(), hacLags())));
    }
}
