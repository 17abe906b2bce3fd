package org.svarkit.restrictions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.svarkit.api.Matrix;
import org.svarkit.api.restriction.Condition;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.numerics.linear.Algebra;

/** A parsed restriction with the quantities of one reduced form. */
record BoundCondition(Line.Parsed parsed, Quantities quantities, int variables, int shocks) implements Condition {
    /** A sum this much smaller than its parts is rounding, as when a relation cancels a long-run effect. */
    private static final double CANCELLED = 1e-10;

    private static final double EQUAL = 1e-8;

    @Override
    public Restriction restriction() {
        return parsed.restriction();
    }

    @Override
    public double margin(Matrix impact) {
        return margin(impact, quantities.shocks(impact));
    }

    @Override
    public double margin(Matrix impact, Matrix.Element history) {
        return value(parsed.greater(), impact, history) - value(parsed.lesser(), impact, history);
    }

    @Override
    public boolean holds(Matrix impact) {
        double margin = margin(impact);
        if (!restriction().isEquality()) {
            return restriction().isStrict() ? margin > 0 : margin >= 0;
        }
        // Rounding is judged against the margins that the other shocks would have in this one's place.
        int columns = impact.columns();
        double scale = Math.abs(value(parsed.greater(), impact, quantities.shocks(impact)));
        for (int shift = 1; shift < columns; shift++) {
            int by = shift;
            scale += Math.abs(margin(Matrix.of(variables, columns, (i, j) -> impact.get(i, (j + by) % columns))));
        }
        return Math.abs(margin) <= EQUAL * (columns > 1 ? scale : Math.max(scale, Algebra.maxAbs(impact)));
    }

    private double value(Operand term, Matrix impact, Matrix.Element history) {
        if (term instanceof Operand.Operation operation) {
            return Operand.apply(
                    operation.operator(),
                    value(operation.left(), impact, history),
                    value(operation.right(), impact, history));
        }
        return term instanceof Operand.Quantity quantity
                ? quantities.value(quantity, impact, history)
                : ((Operand.Constant) term).value();
    }

    @Override
    public Linear linear() {
        int cells = variables * shocks;
        double[] form = new double[2 * cells];
        double constant = expand((quantity, factor) -> {
            double[] weights = quantities.weights(quantity);
            int first = (Quantities.isOnEquation(quantity) ? cells : 0) + quantity.shock();
            for (int i = 0, cell = first; i < variables; i++, cell += shocks) {
                double sum = form[cell] + factor * weights[i];
                form[cell] = Math.abs(sum) < CANCELLED * Math.abs(form[cell]) ? 0 : sum;
            }
        });
        return new Linear(
                Matrix.adopt(variables, shocks, Arrays.copyOf(form, cells)),
                Matrix.adopt(variables, shocks, Arrays.copyOfRange(form, cells, 2 * cells)),
                constant);
    }

    @Override
    public Matrix slopeGradient(Matrix impact) {
        List<Matrix> parts = new ArrayList<>();
        expand((quantity, factor) -> parts.add(Algebra.scaled(factor, quantities.slopeGradient(quantity, impact))));
        return parts.stream().reduce(Algebra::plus).orElseThrow();
    }

    /** Hands over each quantity of a linear margin with its factor, and returns the constant. */
    private double expand(ObjDoubleConsumer<Operand.Quantity> each) {
        if (!restriction().isLinear()) {
            throw new IllegalStateException("not linear: " + restriction().text());
        }
        return expand(parsed.greater(), 1, each) + expand(parsed.lesser(), -1, each);
    }

    private static double expand(Operand term, double factor, ObjDoubleConsumer<Operand.Quantity> each) {
        if (term instanceof Operand.Operation operation) {
            char operator = operation.operator();
            if (operator == '+' || operator == '-') {
                return expand(operation.left(), factor, each)
                        + expand(operation.right(), operator == '+' ? factor : -factor, each);
            }
            return operation.right() instanceof Operand.Constant number
                    ? expand(operation.left(), Operand.apply(operator, factor, number.value()), each)
                    : expand(operation.right(), factor * ((Operand.Constant) operation.left()).value(), each);
        }
        if (term instanceof Operand.Quantity quantity) {
            each.accept(quantity, factor);
            return 0;
        }
        return factor * ((Operand.Constant) term).value();
    }
}
