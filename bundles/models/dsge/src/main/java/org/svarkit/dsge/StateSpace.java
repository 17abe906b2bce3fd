package org.svarkit.dsge;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Option;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Paths;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;

/** z_t = A z_(t-1) + M s_t with s_t = P s_(t-1) + R w_t (Kilian and Lütkepohl 2017, section 6.2.1). */
public record StateSpace(
        @Option("A name for each endogenous variable z.") List<String> variables,
        @Option("A in z_t = A z_(t-1) + M s_t.") Matrix lagged,
        @Option("M, [variable, exogenous state].") Matrix states,
        @Option("P in s_t = P s_(t-1) + R w_t.") Matrix persistence,

        @Option("R, [exogenous state, shock], for unit-variance shocks. Default: the identity.")
        Optional<Matrix> innovations,

        @Option("A name for each shock.") List<String> shocks,

        @Option("The variables that are observed. Default: all.")
        Optional<List<String>> observed) {

    public StateSpace {
        if (variables.isEmpty()
                || shocks.isEmpty()
                || observed.filter(List::isEmpty).isPresent()) {
            throw new InputException("name at least one variable and one shock, and observe at least one variable.");
        }
        Names.requireDistinct("variables", variables);
        Names.requireDistinct("shocks", shocks);
        int count = innovations.map(Matrix::rows).orElse(shocks.size());
        Matrices.requireFilled("lagged", lagged, variables.size(), variables.size());
        Matrices.requireFilled("states", states, variables.size(), count);
        Matrices.requireFilled("persistence", persistence, count, count);
        innovations.ifPresent(matrix -> Matrices.requireFilled("innovations", matrix, count, shocks.size()));
        observed.ifPresent(names -> {
            Names.requireDistinct("observed", names);
            Names.indicesOf("observed", "variable", names, variables);
        });
    }

    List<String> observables() {
        return observed.orElse(variables);
    }

    /** F in x_t = F x_(t-1) + G w_t, for x = (z, s). */
    Matrix transition() {
        return Stacks.above(
                Stacks.beside(lagged, Algebra.times(states, persistence)),
                Stacks.beside(Matrix.zeros(persistence.rows(), lagged.rows()), persistence));
    }

    /** G. */
    Matrix impact() {
        Matrix loading = innovations.orElse(Matrix.identity(shocks.size()));
        return Stacks.above(Algebra.times(states, loading), loading);
    }

    /** Of a matrix with a row for each element of x, the rows of the observables. */
    Matrix observedRows(Matrix matrix) {
        return matrix.selectRows(Names.indicesOf("observed", "variable", observables(), variables));
    }

    /** [observable, shock, horizon]. */
    LabelledArray responses(int horizon) {
        Matrix all = Matrix.adopt(
                impact().rows(), shocks.size() * (horizon + 1), Paths.responses(transition(), impact(), horizon));
        return LabelledArray.of(
                observedRows(all).toArray(),
                new Axis("variable", observables()),
                new Axis("shock", shocks),
                Axis.range("horizon", 0, horizon));
    }
}
