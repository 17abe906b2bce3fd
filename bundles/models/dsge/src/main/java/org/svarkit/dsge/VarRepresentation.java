package org.svarkit.dsge;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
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
import org.svarkit.numerics.dynamics.Autocovariances;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regression.Coefficients;

/** Whether, and how well, a VAR represents a state-space model (Fernández-Villaverde and others 2007). */
@Component(
        service = Output.class,
        property = {Method.NAME + "=var-representation", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
public final class VarRepresentation implements Output<VarRepresentation.Options> {
    private static final double ZERO = 1e-9;
    private static final double UNIT = 1e-7;
    private static final int MOST_STEPS = 20_000;

    public record Options(
            @Option("The solved model.") StateSpace stateSpace,

            @Option(
                    value = "The order of the best finite VAR, and how many lags of the infinite one to list.",
                    byDefault = "4",
                    min = 1,
                    max = 200)
            int lags,

            @Option(value = "The last horizon; 0 is impact.", byDefault = "20", min = 0, max = 10_000)
            int horizon) {}

    /** The steady-state Kalman filter: its gain, and the covariance of the observables' innovations. */
    private record Filter(Matrix gain, Matrix covariance) {}

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "For a solved DSGE model: its true responses, whether its shocks can be recovered from the observables, its infinite VAR and the best finite one.",
                "Fernández-Villaverde, Rubio-Ramírez, Sargent and Watson (2007); Kilian and Lütkepohl (2017), section 6.2",
                "{\"method\": \"var-representation\", \"state_space\": {\"variables\": [\"capital\"], \"lagged\": [[0.9]], \"states\": [[0.2]], \"persistence\": [[0.8]], \"shocks\": [\"technology\"]}}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        StateSpace space = options.stateSpace();
        List<String> names = space.observables();
        Matrix transition = space.transition();
        Matrix direct = space.observedRows(space.impact());
        double radius = radius(transition);
        if (radius > 1 + UNIT) {
            throw new InputException("state_space", "the model is explosive. Check 'lagged' and 'persistence'.");
        }
        LabelledArray truth = space.responses(options.horizon());
        int rank = Subspaces.of(Subspaces.unitRows(direct)).rank(ZERO);
        Findings findings = Findings.of("responses", truth.shownAs(Chart.LINES, "True responses"))
                .with("impact_rank", rank);
        if (space.shocks().size() < names.size()) {
            context.warn(
                    "singular-model",
                    "There are fewer shocks than observables, so the residual covariance of any VAR is singular. Observe fewer variables, or add shocks.");
            return findings.with("invertible", false);
        }
        Matrix observation = space.observedRows(transition);
        Optional<Filter> exact = Optional.of(direct)
                .filter(square -> rank == space.shocks().size())
                .flatMap(Algebra::inverse)
                .map(inverse ->
                        new Filter(Algebra.times(space.impact(), inverse), Algebra.times(direct, direct.transpose())))
                .filter(filter ->
                        radius(Algebra.minus(transition, Algebra.times(filter.gain(), observation))) < 1 - UNIT);
        findings = findings.with("invertible", exact.isPresent());
        if (exact.isEmpty()) {
            context.warn(
                    "not-invertible",
                    "The shocks cannot be recovered from current and past observables, so no identification of a VAR gives the true responses. Add observables that look forward, such as prices of assets.");
        }
        boolean stable = radius < 1 - UNIT;
        if (exact.isEmpty() && !stable) {
            return findings;
        }
        Filter filter = exact.orElseGet(() -> filter(space));
        findings = findings.withAll(infinite(space, filter, options.lags()));
        return stable ? findings.withAll(finite(space, truth, options)) : findings;
    }

    private static double radius(Matrix square) {
        return Companion.eigenvalues(square).get(0).modulus();
    }

    private static Matrix variance(StateSpace space) {
        return Autocovariances.ofState(
                space.transition(), Algebra.times(space.impact(), space.impact().transpose()));
    }

    /** Iterates the Riccati equation from the unconditional variance. */
    private static Filter filter(StateSpace space) {
        Matrix transition = space.transition();
        Matrix noise = Algebra.times(space.impact(), space.impact().transpose());
        Matrix variance = variance(space);
        Matrix known = variance;
        for (int step = 0; step < MOST_STEPS; step++) {
            Matrix predicted =
                    Algebra.plus(Algebra.times(Algebra.times(transition, known), transition.transpose()), noise);
            Matrix shared = space.observedRows(predicted);
            Matrix covariance = space.observedRows(shared.transpose());
            Matrix gain = Algebra.solve(covariance, shared)
                    .orElseThrow(() -> new NoSolutionException(
                            "One observable follows exactly from the others and the past. Observe fewer."))
                    .transpose();
            Matrix next = Algebra.minus(predicted, Algebra.times(gain, shared));
            Matrix change = Algebra.minus(next, known);
            if (IntStream.range(0, next.rows())
                    .allMatch(i -> Math.abs(change.get(i, i)) <= 1e-13 * variance.get(i, i))) {
                return new Filter(gain, covariance);
            }
            known = Algebra.scaled(0.5, Algebra.plus(next, next.transpose()));
        }
        throw new NoSolutionException(
                "The observables have a moving-average unit root, so they have no VAR form. One may have been differenced too often.");
    }

    /** A_j = H N^(j-1) K, with N = F − KH. If as many in a row vanish as there are states, all later ones do. */
    private static Findings infinite(StateSpace space, Filter filter, int lags) {
        Matrix observation = space.observedRows(space.transition());
        Matrix decay = Algebra.minus(space.transition(), Algebra.times(filter.gain(), observation));
        int states = decay.rows();
        int size = observation.rows();
        List<Matrix> slopes = Stream.iterate(filter.gain(), carried -> Algebra.times(decay, carried))
                .limit(Math.max(lags, 2 * states))
                .map(carried -> Algebra.times(observation, carried))
                .toList();
        Matrix covariance = filter.covariance();
        int order = IntStream.range(0, 2 * states)
                        .filter(lag -> Algebra.maxAbs(Matrix.of(
                                        size,
                                        size,
                                        (i, j) -> slopes.get(lag).get(i, j)
                                                * Math.sqrt(covariance.get(j, j) / covariance.get(i, i))))
                                > ZERO)
                        .max()
                        .orElse(-1)
                + 1;
        Findings findings = Findings.EMPTY.with("finite_order", order <= states);
        return (order <= states ? findings.with("order", order) : findings)
                .with(
                        "lag_coefficients",
                        Coefficients.ofLags(
                                        space.observables(),
                                        Stacks.beside(slopes.subList(0, lags).toArray(Matrix[]::new)))
                                .shownAs(Chart.TABLE, "First lags of the exact VAR"))
                .with("covariance", covariance(space, covariance, "Its residual covariance"));
    }

    /** The observables' autocovariances at lags 0 to {@code last}. */
    static List<Matrix> moments(StateSpace space, int last) {
        return Stream.iterate(variance(space), moment -> Algebra.times(space.transition(), moment))
                .limit(last + 1L)
                .map(moment -> space.observedRows(space.observedRows(moment).transpose())
                        .transpose())
                .toList();
    }

    /** The covariance of the observables at this many consecutive dates, the latest first. */
    static Matrix toeplitz(List<Matrix> moments, int dates) {
        int size = moments.get(0).rows();
        return IntStream.range(0, dates)
                .mapToObj(row -> Cube.of(
                                size,
                                dates,
                                size,
                                (i, column, j) -> column >= row
                                        ? moments.get(column - row).get(i, j)
                                        : moments.get(row - column).get(j, i))
                        .unfolded())
                .reduce(Stacks::above)
                .orElse(Matrix.zeros(0, 0));
    }

    /** The Yule-Walker equations, which give what least squares converges to. */
    private static Findings finite(StateSpace space, LabelledArray truth, Options options) {
        int lags = options.lags();
        List<Matrix> moments = moments(space, lags);
        Matrix ahead = Stacks.beside(moments.subList(1, lags + 1).toArray(Matrix[]::new));
        Matrix slopes = Algebra.solve(toeplitz(moments, lags), ahead.transpose())
                .orElseThrow(() -> new NoSolutionException(
                        "The observables and their lags are linearly dependent. Use fewer lags."))
                .transpose();
        double[] approximate = Paths.responses(slopes, space.observedRows(space.impact()), options.horizon());
        int steps = options.horizon() + 1;
        double[] both = Cube.of(
                        approximate.length / steps,
                        2,
                        steps,
                        (line, form, h) -> form == 0 ? truth.value(line * steps + h) : approximate[line * steps + h])
                .toArray();
        return Findings.of(
                        "best_lag_coefficients",
                        Coefficients.ofLags(space.observables(), slopes)
                                .shownAs(Chart.TABLE, "The best VAR(" + lags + ")"))
                .with(
                        "best_covariance",
                        covariance(
                                space,
                                Algebra.minus(moments.get(0), Algebra.times(slopes, ahead.transpose())),
                                "Its residual covariance"))
                .with(
                        "compared",
                        LabelledArray.of(
                                        both,
                                        truth.axes().get(0),
                                        truth.axes().get(1),
                                        new Axis("model", List.of("true", "best VAR")),
                                        truth.axes().get(2))
                                .shownAs(
                                        Chart.COMPARED_LINES,
                                        "Responses of the best VAR(" + lags + "), given the true impact"));
    }

    private static LabelledArray covariance(StateSpace space, Matrix values, String title) {
        return LabelledArray.of(
                        values, new Axis("equation", space.observables()), new Axis("variable", space.observables()))
                .shownAs(Chart.TABLE, title);
    }
}
