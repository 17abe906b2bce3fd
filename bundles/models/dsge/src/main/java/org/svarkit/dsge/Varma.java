package org.svarkit.dsge;

import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Option;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;

/** y_t = ΣA_i y_(t-i) + u_t + ΣM_j u_(t-j), with u_t = impact · w_t for unit-variance shocks. */
public record Varma(
        @Option(value = "A_1, A_2, …, each [equation, variable].", byDefault = "[]")
        List<Matrix> autoregressive,

        @Option("M_1, M_2, …, each [equation, error].") List<Matrix> movingAverage,

        @Option("The errors' responses to the shocks, [error, shock]. Default: the identity.")
        Optional<Matrix> impact) {
    public Varma {
        if (movingAverage.isEmpty() || movingAverage.get(0).rows() == 0) {
            throw new InputException(
                    "moving_average", "give at least one matrix. A finite VAR has no moving-average root.");
        }
        int size = movingAverage.get(0).rows();
        autoregressive.forEach(matrix -> Matrices.requireFilled("autoregressive", matrix, size, size));
        movingAverage.forEach(matrix -> Matrices.requireFilled("moving_average", matrix, size, size));
        impact.ifPresent(matrix -> Matrices.requireFilled("impact", matrix, size, size));
        if (impact.isPresent() && Algebra.inverse(impact.get()).isEmpty()) {
            throw new InputException(
                    "impact", "it is singular. State a shock with no effect on impact in a state_space.");
        }
    }

    int size() {
        return movingAverage.get(0).rows();
    }

    Matrix onImpact() {
        return impact.orElse(Matrix.identity(size()));
    }

    /** The roots of det(I + M_1 z + …), by descending modulus of their inverses: those inside the circle come first. */
    List<Companion.Root> roots() {
        return MovingAverageRoots.inverses(
                Companion.matrix(Algebra.scaled(-1, Stacks.beside(movingAverage.toArray(Matrix[]::new)))));
    }

    /** With z = (y_t, …, y_(t-p+1)) and s = (u_t, …, u_(t-q)). */
    StateSpace stateSpace() {
        int size = size();
        Matrix lagged = autoregressive.isEmpty()
                ? Matrix.zeros(size, size)
                : Companion.matrix(Stacks.beside(autoregressive.toArray(Matrix[]::new)));
        Matrix weights = Stacks.beside(Matrix.identity(size), Stacks.beside(movingAverage.toArray(Matrix[]::new)));
        int states = weights.columns();
        List<String> names =
                IntStream.rangeClosed(1, lagged.rows()).mapToObj(i -> "y" + i).toList();
        return new StateSpace(
                names,
                lagged,
                Stacks.above(weights, Matrix.zeros(lagged.rows() - size, states)),
                Companion.matrix(Matrix.zeros(size, states)),
                Optional.of(Stacks.above(onImpact(), Matrix.zeros(states - size, size))),
                IntStream.rangeClosed(1, size).mapToObj(j -> "w" + j).toList(),
                Optional.of(names.subList(0, size)));
    }
}
