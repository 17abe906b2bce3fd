package org.svarkit.restrictions;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.svarkit.api.data.Period;
import org.svarkit.api.data.Series;
import org.svarkit.api.restriction.Restriction;

/** One side of a restriction, with its names resolved. */
sealed interface Operand {
    /** @param variable its position among the observed series */
    record Part(int variable, int lag, double weight) {}

    record Constant(double value) implements Operand {}

    record Operation(char operator, Operand left, Operand right) implements Operand {}

    /**
     * @param parts the variable, where the kind names one; several for a derived series
     * @param horizon of a response; the step of a share
     * @param dates the first and last date of a narrative restriction
     * @param series the other side of a correlation
     */
    record Quantity(
            Restriction.Kind kind,
            List<Part> parts,
            int shock,
            int horizon,
            List<Period> dates,
            Optional<Series> series)
            implements Operand {
        int variable() {
            return parts.get(0).variable();
        }

        boolean isLinear() {
            return switch (kind) {
                case RESPONSE, CUMULATED, LONG_RUN, STRUCTURAL, SHOCK -> true;
                default -> false;
            };
        }
    }

    default Stream<Quantity> quantities() {
        if (this instanceof Operation operation) {
            return Stream.concat(
                    operation.left().quantities(), operation.right().quantities());
        }
        return this instanceof Quantity quantity ? Stream.of(quantity) : Stream.empty();
    }

    /** Whether it is a weighted sum of linear quantities and a constant. Constants have been folded. */
    static boolean isLinear(Operand term) {
        if (term instanceof Operation operation) {
            Operand left = operation.left();
            Operand right = operation.right();
            return isLinear(left)
                    && isLinear(right)
                    && switch (operation.operator()) {
                        case '+', '-' -> true;
                        case '*' -> left instanceof Constant || right instanceof Constant;
                        case '/' -> right instanceof Constant;
                        default -> false;
                    };
        }
        return !(term instanceof Quantity quantity) || quantity.isLinear();
    }

    static double apply(char operator, double left, double right) {
        return switch (operator) {
            case '+' -> left + right;
            case '-' -> left - right;
            case '*' -> left * right;
            case '/' -> left / right;
            default -> Math.pow(left, right);
        };
    }
}
