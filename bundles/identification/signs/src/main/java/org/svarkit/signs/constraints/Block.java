package org.svarkit.signs.constraints;

import java.util.Arrays;
import java.util.List;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;

/**
 * The neighbouring columns of the Cholesky factor that are rotated.
 *
 * @param size K
 * @param isNamedFirst whether the shocks are counted from the block's first column, and not from the model's
 */
public record Block(int size, int first, int length, boolean isNamedFirst) {
    public static Block whole(int size) {
        return new Block(size, 0, size, false);
    }

    /**
     * Names that fit into the block are those of its shocks. More names follow the variables, as do those that start with
     * an unrestricted name for each variable before the block.
     *
     * @param block empty for all variables
     */
    public static Block of(List<String> block, List<String> variables, SortedRestrictions rules) {
        if (block.isEmpty()) {
            return whole(variables.size());
        }
        int[] places = Names.indicesOf("block", "variable", block, variables);
        Arrays.sort(places);
        int first = places[0];
        if (places[places.length - 1] - first >= places.length) {
            throw new InputException(
                    "block", "these variables must be neighbours in the model. Reorder its variables.");
        }
        int named = rules.shocks().size();
        boolean skipsToBlock = named > first
                && rules.list().stream()
                        .allMatch(restriction -> restriction.shocks().stream().allMatch(shock -> shock >= first));
        return new Block(variables.size(), first, places.length, named <= places.length && !skipsToBlock);
    }

    /** The column of the Cholesky factor that a shock starts from. */
    public int column(int shock) {
        return isNamedFirst ? (first + shock) % size : shock;
    }

    public boolean rotates(int shock) {
        return holds(column(shock));
    }

    public boolean holds(int column) {
        return column >= first && column < first + length;
    }
}
