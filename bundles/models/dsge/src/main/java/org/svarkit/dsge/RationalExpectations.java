package org.svarkit.dsge;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.OwnShocks;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;

/** The stable solution y_t = c + Ω y_(t-1) + Γ w_t of a linear model with expectations (Binder and Pesaran 1995). */
@Component(
        service = Estimator.class,
        property = {Method.NAME + "=rational-expectations", Method.FORMER_PROVIDER + "=org.svarkit.theory"})
public final class RationalExpectations implements Estimator<RationalExpectations.Options> {
    private static final int MOST_STEPS = 50_000;
    private static final double CONVERGED = 1e-14;
    private static final double UNIT = 1e-7;

    public record Options(
            @Option(value = "The series that the model describes, in model order.", refers = Option.Refers.SERIES)
            List<String> variables,

            @Option("[equation, variable]: the coefficients of y_t, on the left.")
            Matrix current,

            @Option(
                    "Those of the expectation of y_(t+1), on the right. Default: zeros, which gives simultaneous equations.")
            Optional<Matrix> expected,

            @Option("Those of y_(t-1), on the right.") Matrix lagged,

            @Option("Each equation's constant. Default: zeros.")
            Optional<List<Double>> constant,

            @Option("The standard deviation of each equation's shock. Default: ones.")
            Optional<List<Double>> sds,

            @Option("A name for each equation's shock. Default: the names of the variables.")
            Optional<List<String>> shocks) {
        public Options {
            int size = variables.size();
            Matrices.requireFilled("current", current, size, size);
            Matrices.requireFilled("lagged", lagged, size, size);
            expected.ifPresent(matrix -> Matrices.requireFilled("expected", matrix, size, size));
            Map.<String, Optional<? extends List<?>>>of("constant", constant, "sds", sds, "shocks", shocks)
                    .forEach((key, list) -> {
                        if (list.isPresent() && list.get().size() != size) {
                            throw new InputException(key, "give one for each of the " + size + " equations.");
                        }
                    });
            if (sds.stream().flatMap(List::stream).anyMatch(deviation -> deviation <= 0)) {
                throw new InputException("sds", "each must be positive.");
            }
            shocks.ifPresent(names -> Names.requireDistinct("shocks", names));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "Solves a calibrated linear model, with or without expectations, for its VAR(1). The identification 'model-shocks' gives its shocks.",
                "Binder and Pesaran (1995); Fry and Pagan (2005), equation 1; Kilian and Lütkepohl (2017), section 6.1.1",
                "{\"method\": \"rational-expectations\", \"variables\": [\"inflation\", \"gap\"], \"current\": [[1, -0.1], [0, 1]], \"expected\": [[0.5, 0], [0, 0]], \"lagged\": [[0.4, 0], [0, 0.8]]}");
    }

    @Override
    public Optional<Sample> sample(Dataset data, Options options) {
        return Optional.of(
                new Design(options.variables(), List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 1));
    }

    @Override
    public LinearModel estimate(Dataset data, Options options, RunContext context) {
        Sample sample = sample(data, options).orElseThrow();
        int size = options.variables().size();
        Matrix expected = options.expected().orElse(Matrix.zeros(size, size));
        Matrix transition = transition(options, expected);
        Matrix net = Algebra.minus(options.current(), Algebra.times(expected, transition));
        double backward = Companion.eigenvalues(transition).get(0).modulus();
        double forward = Companion.eigenvalues(solve(net, expected)).get(0).modulus();
        if (backward > 1 + UNIT && options.expected().isPresent()) {
            throw new NoSolutionException(
                    "The model has no stable solution: too few of its roots lie inside the unit circle. Check its coefficients.");
        }
        if (forward > 1 + UNIT) {
            throw new NoSolutionException(
                    "The model is indeterminate: it has many stable solutions, as when policy reacts too weakly to inflation. Check its coefficients.");
        }
        Matrix impact = solve(
                net,
                Matrix.of(
                        size,
                        size,
                        (i, j) ->
                                i == j ? options.sds().map(list -> list.get(i)).orElse(1.0) : 0));
        Matrix constant = options.constant()
                .map(list -> solve(Algebra.minus(net, expected), Matrix.of(size, 1, (i, j) -> list.get(i))))
                .orElse(Matrix.zeros(size, 1));
        return new LinearModel(
                        sample,
                        transition,
                        constant,
                        new LinearModel.Covariance(Algebra.times(impact, impact.transpose()), sample.fittedRows(), 0))
                .with(
                        OwnShocks.class,
                        new OwnShocks(options.shocks().orElse(options.variables()), impact, Findings.EMPTY));
    }

    /** From Ω = 0, Ω ← (current − expected · Ω)⁻¹ lagged converges to the solution with the smallest roots. */
    private static Matrix transition(Options options, Matrix expected) {
        Matrix transition = Matrix.zeros(expected.rows(), expected.rows());
        for (int step = 0; step < MOST_STEPS; step++) {
            Matrix next =
                    solve(Algebra.minus(options.current(), Algebra.times(expected, transition)), options.lagged());
            if (Algebra.maxAbs(Algebra.minus(next, transition)) <= CONVERGED * Algebra.maxAbs(next)) {
                return next;
            }
            transition = next;
        }
        throw new NoSolutionException(
                "The model has no unique stable solution: a pair of its roots has the same modulus where they must be split. Check its coefficients.");
    }

    private static Matrix solve(Matrix square, Matrix right) {
        return Algebra.solve(square, right)
                .orElseThrow(() -> new NoSolutionException(
                        "The equations do not determine the variables. Check 'current' and 'expected'."));
    }
}
