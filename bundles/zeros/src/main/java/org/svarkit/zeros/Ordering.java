package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;

/** The options {@code order} and {@code shocks} of a triangular scheme, checked against the model's variables. */
final class Ordering {
    private final List<String> order;
    private final List<String> shocks;
    private final int[] variableAt;
    private final int[] placeOf;

    Ordering(List<String> variables, Optional<List<String>> givenOrder, Optional<List<String>> givenShocks) {
        order = givenOrder.orElse(variables);
        shocks = givenShocks.orElse(order);
        Names.requireDistinct("order", order);
        Names.requireDistinct("shocks", shocks);
        variableAt = Names.indicesOf("order", "variable", order, variables);
        if (order.size() < variables.size()) {
            throw new InputException(
                    "order",
                    "it leaves out "
                            + Names.list(variables.stream()
                                    .filter(name -> !order.contains(name))
                                    .toList()) + ". List every variable of the model.");
        }
        if (shocks.size() != order.size()) {
            throw new InputException(
                    "shocks",
                    "there are " + shocks.size() + " names for " + order.size()
                            + " variables. Name one shock for each of " + Names.list(order) + ".");
        }
        placeOf = variables.stream().mapToInt(order::indexOf).toArray();
    }

    List<String> order() {
        return order;
    }

    List<String> shocks() {
        return shocks;
    }

    /** A matrix [variable, variable], from model order into this order. */
    Matrix reorder(Matrix square) {
        return Matrix.of(order.size(), order.size(), (i, j) -> square.get(variableAt[i], variableAt[j]));
    }

    /** Rows in this order, back into model order. */
    Matrix restoreRows(Matrix matrix) {
        return matrix.selectRows(placeOf);
    }
}
