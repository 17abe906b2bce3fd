package org.svarkit.var.process;

import java.util.List;
import java.util.Optional;
import org.osgi.service.component.annotations.Component;
import org.svarkit.api.Cube;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;

/** The pure moving-average and autoregressive forms of y_t = ΣA_i y_(t-i) + u_t + ΣM_j u_(t-j). */
@Component(service = Output.class, property = Method.NAME + "=varma-weights")
public final class VarmaWeights implements Output<VarmaWeights.Options> {

    public record Options(
            @Option(value = "A_1, A_2, …, each [equation, variable].", byDefault = "[]")
            List<Matrix> autoregressive,

            @Option(value = "M_1, M_2, …, each [equation, error].", byDefault = "[]")
            List<Matrix> movingAverage,

            @Option("A matrix F, to get the weights of the process F·y on the same errors too.")
            Optional<Matrix> combination,

            @Option(value = "The last lag of the weights.", byDefault = "12", min = 1, max = 10_000)
            int lags) {
        public Options {
            if (autoregressive.isEmpty() && movingAverage.isEmpty()) {
                throw new InputException("autoregressive", "give at least one matrix, here or under moving_average.");
            }
            int size = (autoregressive.isEmpty() ? movingAverage : autoregressive)
                    .get(0)
                    .rows();
            autoregressive.forEach(matrix -> Matrices.requireFilled("autoregressive", matrix, size, size));
            movingAverage.forEach(matrix -> Matrices.requireFilled("moving_average", matrix, size, size));
            combination.ifPresent(matrix -> Matrices.requireFilled("combination", matrix, matrix.rows(), size));
        }
    }

    @Override
    public Description<Options> description() {
        return new Description<>(
                Options.class,
                "The moving-average and VAR(∞) weights of a given VARMA process, and whether it is stable and invertible.",
                "Kilian and Lütkepohl (2017), sections 2.2.3 and 2.2.4",
                "{\"method\": \"varma-weights\", \"autoregressive\": [[[0.5]]], \"moving_average\": [[[0.3]]]}");
    }

    @Override
    public Needs needs(Options options) {
        return Needs.DATA;
    }

    @Override
    public Findings compute(Subject subject, Options options, RunContext context) {
        List<Matrix> own = options.autoregressive();
        List<Matrix> errors = options.movingAverage();
        int size = (own.isEmpty() ? errors : own).get(0).rows();
        Axis variables = Axis.range("variable", 1, size);
        Axis columns = Axis.range("error", 1, size);
        List<Matrix> weights = LagPolynomials.ratio(own, errors, size, options.lags());
        boolean invertible = isStable(negated(errors), size);
        Findings findings = Findings.of(
                        "moving_average", LagPolynomials.of(weights, 0, variables, columns, "Moving-average weights"))
                .with("stable", isStable(own, size))
                .with("invertible", invertible);
        if (invertible) {
            List<Matrix> inverse = negated(LagPolynomials.ratio(negated(errors), negated(own), size, options.lags()));
            findings = findings.with(
                    "autoregressive",
                    LagPolynomials.of(
                            inverse.subList(1, inverse.size()),
                            1,
                            variables,
                            Axis.range("lagged", 1, size),
                            "VAR(∞) coefficients"));
        } else {
            context.warn(
                    "not-invertible",
                    "The moving-average part is not invertible, so no VAR recovers these errors. Do not compare these weights with a VAR's.");
        }
        if (options.combination().isPresent()) {
            Matrix combination = options.combination().get();
            findings = findings.with(
                    "combination",
                    LagPolynomials.of(
                            weights.stream()
                                    .map(weight -> Algebra.times(combination, weight))
                                    .toList(),
                            0,
                            Axis.range("combination", 1, combination.rows()),
                            columns,
                            "Moving-average weights of the combinations"));
        }
        return findings;
    }

    private static List<Matrix> negated(List<Matrix> matrices) {
        return matrices.stream().map(matrix -> Algebra.scaled(-1, matrix)).toList();
    }

    private static boolean isStable(List<Matrix> lags, int size) {
        return Companion.eigenvalues(Companion.matrix(Cube.of(
                                size,
                                lags.size(),
                                size,
                                (i, lag, j) -> lags.get(lag).get(i, j))
                        .unfolded()))
                .stream()
                .allMatch(root -> root.modulus() < 1 - 1e-7);
    }
}
