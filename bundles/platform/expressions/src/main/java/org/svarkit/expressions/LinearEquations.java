package org.svarkit.expressions;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.syntax.Expression;

/** Reads equations that are linear in a model's coefficients, such as {@code beta(money, 1) + beta(income, 1) = 0}. */
public final class LinearEquations {
    /** Tells which coefficient a call or a name stands for. */
    @FunctionalInterface
    public interface Unknowns {
        /**
         * The position of the unknown that this expression stands for.
         *
         * @throws InputException from {@link Source#fault} if it stands for none
         */
        int indexOf(Expression unknown, Source source);
    }

    private final Source source;
    private final int size;
    private final Unknowns unknowns;

    private LinearEquations(String text, int size, Unknowns unknowns) {
        this.source = new Source(text);
        this.size = size;
        this.unknowns = unknowns;
    }

    /**
     * Reads one equation.
     *
     * @return the weights of the {@code size} unknowns, then the value that their weighted sum must have
     * @throws InputException under {@code key}
     */
    public static double[] equation(String key, String text, int size, Unknowns unknowns) {
        LinearEquations reader = new LinearEquations(text, size, unknowns);
        try {
            if (!(reader.source.parse() instanceof Expression.Comparison line)
                    || !line.relation().equals("=")) {
                throw reader.source.fault(0, "write an equation, with '='.");
            }
            double[] row = reader.form(new Expression.Arithmetic('-', line.left(), line.right(), line.position()));
            row[size] = 0 - row[size];
            return row;
        } catch (InputException refusal) {
            throw refusal.under(key);
        }
    }

    /**
     * The weights in a sum of named series, such as {@code rate - 4 * inflation}.
     *
     * @throws InputException under {@code key}
     */
    public static double[] combination(String key, String text, List<String> variables) {
        int size = variables.size();
        if (variables.contains(text)) {
            return IntStream.range(0, size)
                    .mapToDouble(i -> variables.get(i).equals(text) ? 1 : 0)
                    .toArray();
        }
        LinearEquations reader =
                new LinearEquations(text, size, (name, line) -> line.name(name, "variable", variables));
        try {
            double[] form = reader.form(reader.source.parse());
            if (form[size] != 0 || reader.isConstant(form)) {
                throw reader.source.fault(0, "write a weighted sum of variables, without a constant.");
            }
            return Arrays.copyOf(form, size);
        } catch (InputException refusal) {
            throw refusal.under(key);
        }
    }

    /** The weights, then the constant. */
    private double[] form(Expression expression) {
        double[] form = new double[size + 1];
        if (expression instanceof Expression.Literal number) {
            form[size] = number.value();
        } else if (expression instanceof Expression.Arithmetic operation) {
            double[] left = form(operation.left());
            double[] right = form(operation.right());
            char operator = operation.operator();
            if (operator == '+' || operator == '-') {
                Arrays.setAll(form, j -> operator == '+' ? left[j] + right[j] : left[j] - right[j]);
            } else if (operator == '^' && isConstant(left) && isConstant(right)) {
                form[size] = Math.pow(left[size], right[size]);
            } else if (operator == '*' && isConstant(left)) {
                Arrays.setAll(form, j -> left[size] * right[j]);
            } else if (isConstant(right) && (operator == '*' || (operator == '/' && right[size] != 0))) {
                Arrays.setAll(form, j -> operator == '*' ? left[j] * right[size] : left[j] / right[size]);
            } else {
                throw source.fault(
                        operation.position(), "this is not linear. Multiply or divide only by a number other than 0.");
            }
        } else {
            form[unknowns.indexOf(expression, source)] = 1;
        }
        return form;
    }

    private boolean isConstant(double[] form) {
        return Arrays.stream(form, 0, size).allMatch(weight -> weight == 0);
    }
}
