package org.svarkit.scenarios;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.model.LinearModel;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.numerics.linear.Algebra;

/**
 * The simulated futures of a variable or a derived series.
 *
 * @param inputs [future, step] for each variable that it is formed from, by position
 */
record Outcomes(ScenarioSeries quantities, String name, Map<Integer, Matrix> inputs) {
    /** @param origin [step, variable]: the forecast without shocks */
    static Outcomes of(
            Futures futures,
            LinearModel model,
            Matrix origin,
            RaggedEdge edge,
            ScenarioSeries quantities,
            String name) {
        Map<Integer, Matrix> free = new HashMap<>();
        IntFunction<Matrix> unconditional = variable ->
                free.computeIfAbsent(variable, absent -> futures.paths(model, variable, origin.column(variable)));
        Map<Integer, Matrix> inputs = new HashMap<>();
        Arrays.stream(quantities.inputs(name)).forEach(variable -> inputs.put(variable, unconditional.apply(variable)));
        // Each future moves by the forecast's response to its own gaps from the published values.
        UnaryOperator<Matrix> closing = edge.unchanged().conditioning(model, origin.rows());
        for (RaggedEdge.Cell cell : edge.cells()) {
            Matrix unit = Matrix.of(
                    origin.rows(), origin.columns(), (t, i) -> t == cell.step() && i == cell.variable() ? 1 : 0);
            Matrix gain = Algebra.minus(unit, closing.apply(unit));
            double[] own = unconditional.apply(cell.variable()).column(cell.step());
            inputs.replaceAll((variable, paths) -> Matrix.of(
                    paths.rows(),
                    paths.columns(),
                    (k, t) -> paths.get(k, t) + gain.get(t, variable) * (cell.value() - own[k])));
        }
        return new Outcomes(quantities, name, inputs);
    }

    /** [future, step], when each future moves by this change, [step, variable]. */
    Matrix shiftedBy(Matrix change) {
        int steps = change.rows();
        int count = inputs.values().iterator().next().rows();
        double[] values = new double[count * steps];
        for (int future = 0; future < count; future++) {
            int own = future;
            double[] level = quantities.level(name, steps, variable -> {
                double[] path = Objects.requireNonNull(inputs.get(variable)).row(own);
                Arrays.setAll(path, t -> path[t] + change.get(t, variable));
                return path;
            });
            System.arraycopy(level, 0, values, future * steps, steps);
        }
        Matrix outcomes = Matrix.adopt(count, steps, values);
        if (!outcomes.isFinite()) {
            throw new NoSolutionException(
                    "'" + name
                            + "' has no value in some futures. Check that the data reach back far enough, and that nothing negative is logged.");
        }
        return outcomes;
    }
}
