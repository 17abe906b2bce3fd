package org.svarkit.restrictions;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.model.Sample;
import org.svarkit.api.restriction.Restriction;
import org.svarkit.common.paths.ExogenousBlocks;

/**
 * The zeros on impact that exogenous blocks imply. A shock belongs to the first block in which an inequality restricts a
 * variable. Without one it belongs to the block of its place, if all shocks are named, and otherwise to the last.
 */
final class BlockZeros {

    private BlockZeros() {}

    static List<String> lines(List<Restriction> stated, List<String> shocks, Sample sample) {
        if (sample.exogenousBlocks().isEmpty()) {
            return List.of();
        }
        List<String> variables = sample.variables();
        int[] bounds = ExogenousBlocks.bounds(sample);
        int last = bounds.length - 2;
        int[] blocks = IntStream.range(0, shocks.size())
                .map(shock -> stated.stream()
                        .filter(line -> !line.isEquality() && line.shocks().equals(List.of(shock)))
                        .flatMap(line -> line.variables().stream())
                        .mapToInt(name -> ExogenousBlocks.blockOf(variables.indexOf(name), bounds))
                        .min()
                        .orElse(shocks.size() == variables.size() ? ExogenousBlocks.blockOf(shock, bounds) : last))
                .toArray();
        requireRoom(blocks, bounds, shocks, variables);
        List<String> lines = new ArrayList<>();
        for (int shock = 0; shock < blocks.length; shock++) {
            int block = blocks[shock];
            String name = "'" + shocks.get(shock) + "'";
            variables
                    .subList(0, bounds[block])
                    .forEach(variable -> lines.add("response('" + variable + "', " + name + ", 0) = 0"));
            // Being uncorrelated with all shocks of the later blocks already keeps their variables out of this one's
            // equation.
            if (Arrays.stream(blocks).filter(other -> other > block).count() < variables.size() - bounds[block + 1]) {
                variables
                        .subList(bounds[block + 1], variables.size())
                        .forEach(variable -> lines.add("structural(" + name + ", '" + variable + "') = 0"));
            }
        }
        return lines;
    }

    private static void requireRoom(int[] blocks, int[] bounds, List<String> shocks, List<String> variables) {
        for (int block = 0; block < bounds.length - 1; block++) {
            int own = block;
            List<String> members = IntStream.range(0, blocks.length)
                    .filter(shock -> blocks[shock] == own)
                    .mapToObj(shocks::get)
                    .toList();
            if (members.size() > bounds[block + 1] - bounds[block]) {
                throw new InputException(
                        "restrictions",
                        "the block of " + Names.list(variables.subList(bounds[block], bounds[block + 1]))
                                + " would have more shocks than variables: " + Names.list(members)
                                + ". A shock belongs to the first block in which an inequality restricts a variable, so give each a sign in its own block and none in an earlier one.");
            }
        }
    }
}
