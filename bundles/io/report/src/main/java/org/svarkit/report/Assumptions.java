package org.svarkit.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.Names;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.common.text.Wording;

/** Puts in words the zeros of the matrices {@code impact} and {@code long_run}, for a scheme that does not state its own assumptions. */
final class Assumptions {
    private static final int MOST = 12;

    /** Relative to the variable's largest response, so that units do not matter. */
    private static final double ZERO = 1e-9;

    private Assumptions() {}

    static List<String> of(Findings identification, Wording wording) {
        return Stream.concat(
                        zeros(identification, "impact", "On impact", wording).stream(),
                        zeros(identification, "long_run", "In the long run", wording).stream())
                .toList();
    }

    private static List<String> zeros(Findings identification, String key, String when, Wording wording) {
        List<String> sentences = new ArrayList<>();
        if (identification.find(key).orElse(null) instanceof LabelledArray matrix
                && matrix.axes().size() == 2) {
            Axis variables = matrix.axes().get(0);
            Axis shocks = matrix.axes().get(1);
            double overall =
                    Arrays.stream(matrix.toArray()).map(Math::abs).max().orElse(0);
            for (int row = 0; row < variables.size(); row++) {
                int first = row * shocks.size();
                double largest = IntStream.range(0, shocks.size())
                        .mapToDouble(j -> Math.abs(matrix.value(first + j)))
                        .max()
                        .orElse(0);
                List<String> absent = IntStream.range(0, shocks.size())
                        .filter(j -> Math.abs(matrix.value(first + j)) <= Math.max(ZERO * largest, 1e-15 * overall))
                        .mapToObj(shocks::label)
                        .toList();
                if (!absent.isEmpty()) {
                    sentences.add(when + ", " + wording.label(variables, row) + " does not respond to "
                            + (absent.size() == 1 ? "the shock " : "the shocks ") + Names.list(absent) + ".");
                }
            }
        }
        return sentences.size() <= MOST
                ? sentences
                : List.of(
                        sentences.get(0),
                        sentences.get(1),
                        "There are such zeros for " + (sentences.size() - 2) + " more variables: see the table.");
    }
}
