package org.svarkit.common.paths;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.ShockCheck;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Warning;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/**
 * A block stays exogenous only if each shock is either its own, made of its residuals alone, or leaves it unmoved on
 * impact (Rummel 2015, section 6).
 *
 * @param blocks sets of variables, by position, whose equations have no lags of the others
 */
public record ExogenousBlocks(List<List<Integer>> blocks) implements ShockCheck {
    private static final double ROUNDING = 1e-10;

    /** Each of these blocks, which lead the variables, together with those before it. */
    public static ExogenousBlocks leading(List<Integer> sizes) {
        List<List<Integer>> blocks = new ArrayList<>();
        int end = 0;
        for (int size : sizes) {
            end += size;
            blocks.add(IntStream.range(0, end).boxed().toList());
        }
        return new ExogenousBlocks(blocks);
    }

    /** The sizes of blocks that a user names under {@code exogenous_blocks}. */
    public static List<Integer> sizes(List<List<String>> blocks, List<String> variables) {
        int end = 0;
        for (List<String> block : blocks) {
            end += block.size();
            if (block.isEmpty()
                    || end >= variables.size()
                    || !block.containsAll(variables.subList(end - block.size(), end))) {
                throw new InputException(
                        "exogenous_blocks",
                        "list the blocks' variables first in 'variables', block by block, and at least one other variable after them.");
            }
        }
        return blocks.stream().map(List::size).toList();
    }

    /** Where each block of a sample starts, and the end of the last, which holds the variables that are in none. */
    public static int[] bounds(Sample sample) {
        List<Integer> sizes = sample.exogenousBlocks();
        int[] bounds = new int[sizes.size() + 2];
        for (int block = 0; block < sizes.size(); block++) {
            bounds[block + 1] = bounds[block] + sizes.get(block);
        }
        bounds[sizes.size() + 1] = sample.variables().size();
        return bounds;
    }

    /** The number of a variable's block. */
    public static int blockOf(int variable, int[] bounds) {
        return (int)
                Arrays.stream(bounds).skip(1).filter(end -> end <= variable).count();
    }

    /** Whether the blocks of a sample rule out a coefficient, [equation, regressor]. */
    public static boolean rulesOut(Sample sample, int equation, int regressor) {
        int[] bounds = bounds(sample);
        int lagged = regressor - sample.terms().size();
        return lagged >= 0 && blockOf(lagged % sample.variables().size(), bounds) > blockOf(equation, bounds);
    }

    /** The blocks that zeros in [A_1 … A_p] make: each variable with all on which it depends, unless that is all of them. */
    public static ExogenousBlocks ofZeros(Matrix slopes) {
        int size = slopes.rows();
        // Series without any lags, such as surprises, make one block: nothing in the lags orders them.
        List<Integer> surprises = IntStream.range(0, size)
                .filter(variable -> Subspaces.length(slopes.row(variable)) == 0)
                .boxed()
                .toList();
        return new ExogenousBlocks(IntStream.range(0, slopes.columns() == 0 ? 0 : size)
                .mapToObj(variable -> surprises.contains(variable) ? surprises : sources(slopes, variable))
                .filter(block -> block.size() < size)
                .distinct()
                .toList());
    }

    private static List<Integer> sources(Matrix slopes, int variable) {
        List<Integer> found = new ArrayList<>(List.of(variable));
        for (int next = 0; next < found.size(); next++) {
            for (int column = 0; column < slopes.columns(); column++) {
                if (slopes.get(found.get(next), column) != 0 && !found.contains(column % slopes.rows())) {
                    found.add(column % slopes.rows());
                }
            }
        }
        return found.stream().sorted().toList();
    }

    @Override
    public Optional<Warning> check(StructuralModel structure) {
        return blocks.stream()
                .flatMap(block -> check(structure, block).stream())
                .findFirst();
    }

    private static Optional<Warning> check(StructuralModel structure, List<Integer> block) {
        LinearModel model = structure.model();
        int[] order = IntStream.concat(block.stream().mapToInt(Integer::intValue), IntStream.range(0, model.size()))
                .distinct()
                .toArray();
        Matrix whitened = Cholesky.ofResiduals(Stacks.columns(model.covariance().selectRows(order), order))
                .whiten(structure.impact().selectRows(order));
        int moving = 0;
        List<String> mixed = new ArrayList<>();
        for (int shock = 0; shock < whitened.columns(); shock++) {
            double[] all = whitened.column(shock);
            double[] own = Arrays.copyOf(all, block.size());
            double share = Subspaces.dot(own, own) / Subspaces.dot(all, all);
            moving += share > ROUNDING ? 1 : 0;
            if (share > ROUNDING && share < 1 - ROUNDING) {
                mixed.add(structure.shocks().get(shock));
            }
        }
        // An overidentified scheme does not fit the covariance, so there only the count can tell.
        if (structure.isComplete() ? moving <= block.size() : mixed.isEmpty()) {
            return Optional.empty();
        }
        return Optional.of(new Warning(
                "block-not-exogenous",
                "The model keeps "
                        + Names.list(block.stream().map(model.variables()::get).toList())
                        + " exogenous only in the lags, and the identification lets " + Names.list(mixed)
                        + " carry the other variables' surprises into that block on impact. State the impact zeros with"
                        + " 'zeros' or among the restrictions of 'signs', or use 'recursive' with that block first."));
    }
}
