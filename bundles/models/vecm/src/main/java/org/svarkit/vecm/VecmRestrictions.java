package org.svarkit.vecm;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.syntax.Expression;
import org.svarkit.expressions.LinearEquations;
import org.svarkit.expressions.Source;
import org.svarkit.numerics.linear.AffineSpace;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.vecm.fit.ErrorCorrectionForm;
import org.svarkit.vecm.fit.Spaces;

/** Reads the options {@code beta} and {@code restrictions} of a VECM. */
final class VecmRestrictions {
    private static final Map<String, String> FORMS =
            Map.of("beta", "term, relation", "alpha", "equation, relation", "gamma", "equation, variable, lag");

    private final List<String> variables;
    private final List<String> levels;
    private final int rank;
    private final int lags;
    private final int others;
    /** Where β, α and Γ start among the unknowns, and where those end. */
    private final int[] starts;

    /** @param levels the variables, then any restricted term */
    VecmRestrictions(List<String> variables, List<String> levels, int rank, ErrorCorrectionForm form) {
        this.variables = variables;
        this.levels = levels;
        this.rank = rank;
        this.lags = form.lags();
        this.others = form.others().columns();
        int beta = levels.size() * rank;
        this.starts = new int[] {0, beta, beta + variables.size() * rank, beta + variables.size() * (rank + others)};
    }

    /** Empty if there are none. Without restrictions of its own, β is normalised on the pivots. */
    Optional<Spaces> read(Optional<Matrix> beta, List<String> lines, List<Integer> pivots) {
        List<List<double[]>> equations = List.of(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
        beta.ifPresent(given -> {
            Matrices.requireShape("beta", given, levels.size(), rank);
            double[] elements = given.transpose().toArray();
            IntStream.range(0, elements.length)
                    .filter(cell -> !Double.isNaN(elements[cell]))
                    .forEach(cell -> equations.get(0).add(AffineSpace.fixing(elements.length, cell, elements[cell])));
        });
        for (String line : lines) {
            double[] row = LinearEquations.equation("restrictions", line, starts[3], this::indexOf);
            int[] blocks = IntStream.range(0, 3)
                    .filter(block ->
                            Arrays.stream(row, starts[block], starts[block + 1]).anyMatch(weight -> weight != 0))
                    .toArray();
            if (blocks.length != 1) {
                throw new InputException(
                        "restrictions", "each must be about exactly one of beta, alpha and gamma.\n  " + line);
            }
            double[] own = Arrays.copyOfRange(row, starts[blocks[0]], starts[blocks[0] + 1] + 1);
            own[own.length - 1] = row[starts[3]];
            equations.get(blocks[0]).add(own);
        }
        if (equations.stream().allMatch(List::isEmpty)) {
            return Optional.empty();
        }
        return Optional.of(new Spaces(
                space(0, equations.get(0).isEmpty() ? Spaces.identityIn(pivots, levels.size()) : equations.get(0)),
                space(1, equations.get(1)),
                equations.get(2).isEmpty() ? Optional.empty() : Optional.of(space(2, equations.get(2)))));
    }

    private AffineSpace space(int block, List<double[]> equations) {
        return AffineSpace.of(starts[block + 1] - starts[block], equations)
                .orElseThrow(() -> new InputException("restrictions", "they contradict each other. Remove one."));
    }

    private int indexOf(Expression unknown, Source source) {
        if (!(unknown instanceof Expression.Call call) || !FORMS.containsKey(call.function())) {
            throw source.fault(
                    unknown.position(),
                    "expected beta(term, relation), alpha(equation, relation) or gamma(equation, variable, lag) here.");
        }
        List<Expression> arguments = source.arguments(call, FORMS.getOrDefault(call.function(), ""));
        if (call.function().equals("beta")) {
            return source.name(arguments.get(0), "term", levels)
                    + (source.whole(arguments.get(1), "relation", 1, rank) - 1) * levels.size();
        }
        int equation = source.name(arguments.get(0), "variable", variables);
        if (call.function().equals("alpha")) {
            return starts[1] + equation * rank + source.whole(arguments.get(1), "relation", 1, rank) - 1;
        }
        int variable = source.name(arguments.get(1), "variable", variables);
        int lag = source.whole(arguments.get(2), "lag", 1, lags - 1);
        return starts[2] + (equation + 1) * others - (lags - lag) * variables.size() + variable;
    }
}
