package org.svarkit.zeros;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.numerics.linear.Stacks;

/** The options {@code order}, {@code shocks} and {@code keep} of a triangular scheme, checked against the model's variables. */
public final class Ordering {

    private final List<String> kept;
    private final int[] keptAt;
    private final List<String> order;
    private final List<String> shocks;
    private final int[] variableAt;
    private final int[] placeOf;

    public Ordering(
            List<String> variables,
            Optional<List<String>> givenOrder,
            Optional<List<String>> givenShocks,
            Optional<List<String>> keep) {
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
        kept = keep.orElse(shocks);
        Names.requireDistinct("keep", kept);
        keptAt = Names.indicesOf("keep", "shock", kept, shocks);
        if (kept.isEmpty()) {
            throw new InputException("keep", "list at least one shock.");
        }
    }

    List<String> kept() {
        return kept;
    }

    /** Of a matrix [variable, shock], the columns of the kept shocks. */
    Matrix keptColumns(Matrix impact) {
        return Stacks.columns(impact, keptAt);
    }

    public List<String> order() {
        return order;
    }

    List<String> shocks() {
        return shocks;
    }

    /** A matrix [variable, variable], from model order into this order. */
    public Matrix reorder(Matrix square) {
        return Matrix.of(order.size(), order.size(), (i, j) -> square.get(variableAt[i], variableAt[j]));
    }

    /** Rows in this order, back into model order. */
    Matrix restoreRows(Matrix matrix) {
        return matrix.selectRows(placeOf);
    }
}
