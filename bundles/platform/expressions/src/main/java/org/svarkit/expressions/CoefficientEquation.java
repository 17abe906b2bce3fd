package org.svarkit.expressions;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleBinaryOperator;
import java.util.function.ToDoubleFunction;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.syntax.Expression;

/** An equation between functions of coefficients, such as {@code coefficient(gdp, rate, 1) + coefficient(gdp, rate, 2) = 0}. */
public final class CoefficientEquation {
    private static final String FORM = "write coefficient(equation, variable, lag) or coefficient(equation, term),"
            + " numbers and + - * / ^ on both sides of one '='.";

    private final String text;
    private final List<String> variables;
    private final List<String> regressors;
    private final List<Integer> cells = new ArrayList<>();
    private final ToDoubleFunction<double[]> gap;

    /**
     * Parses an equation about a model with these variables and regressors.
     *
     * @throws InputException if the text is no such equation, or names what the model does not have
     */
    public CoefficientEquation(String text, List<String> variables, List<String> regressors) {
        this.text = text;
        this.variables = variables;
        this.regressors = regressors;
        if (!(new Source(text).parse() instanceof Expression.Comparison equation)
                || !equation.relation().equals("=")) {
            throw new InputException(FORM);
        }
        gap = compile(new Expression.Arithmetic('-', equation.left(), equation.right(), 0));
        if (cells.isEmpty()) {
            throw new InputException("an equation names no coefficient: " + FORM);
        }
    }

    /** The coefficients that it names, as cells of [equation, regressor]. */
    public int[] cells() {
        return cells.stream().mapToInt(Integer::intValue).toArray();
    }

    /** The left side less the right, at these values of its {@link #cells}. */
    public double gap(double[] values) {
        return gap.applyAsDouble(values);
    }

    /** If it is linear: the weights of its {@link #cells}, then the value that their weighted sum must have. */
    public Optional<double[]> linear() {
        try {
            return Optional.of(LinearEquations.equation(
                    "", text, cells.size(), (unknown, source) -> cells.indexOf(cell(unknown))));
        } catch (InputException notLinear) {
            // The constructor has refused every other fault.
            return Optional.empty();
        }
    }

    private ToDoubleFunction<double[]> compile(Expression expression) {
        if (expression instanceof Expression.Literal number) {
            return values -> number.value();
        }
        if (expression instanceof Expression.Arithmetic operation) {
            ToDoubleFunction<double[]> left = compile(operation.left());
            ToDoubleFunction<double[]> right = compile(operation.right());
            DoubleBinaryOperator operator = switch (operation.operator()) {
                case '+' -> (a, b) -> a + b;
                case '-' -> (a, b) -> a - b;
                case '*' -> (a, b) -> a * b;
                case '/' -> (a, b) -> a / b;
                default -> Math::pow;
            };
            return values -> operator.applyAsDouble(left.applyAsDouble(values), right.applyAsDouble(values));
        }
        int cell = cell(expression);
        if (!cells.contains(cell)) {
            cells.add(cell);
        }
        int position = cells.indexOf(cell);
        return values -> values[position];
    }

    private int cell(Expression expression) {
        if (expression instanceof Expression.Call call
                && call.function().equals("coefficient")
                && call.named().isEmpty()
                && (call.arguments().size() == 2 || call.arguments().size() == 3)
                && call.arguments().get(0) instanceof Expression.Name equation
                && call.arguments().get(1) instanceof Expression.Name series) {
            Expression third = call.arguments().size() == 3 ? call.arguments().get(2) : new Expression.Literal(0, 0);
            if (third instanceof Expression.Literal lag && lag.value() == (int) lag.value()) {
                String name = series.name() + (lag.value() == 0 ? "" : "(-" + (int) lag.value() + ")");
                return Names.indexOf("", "equation", equation.name(), variables) * regressors.size()
                        + Names.indexOf("", "regressor", name, regressors);
            }
        }
        throw new InputException(FORM);
    }
}
