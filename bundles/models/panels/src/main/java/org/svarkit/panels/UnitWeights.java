package org.svarkit.panels;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.CrossTableReader;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Matrices;

/** Reads how much each unit counts for each other one. */
final class UnitWeights {
    static final String HELP =
            "What the units in the columns count for the unit of each row: a matrix in the order of the units,"
                    + " or a CSV file with their names in its first row and column. Each row is scaled to sum to 1.";

    /** Rounding in a printed table. */
    private static final double NEARLY_ONE = 0.01;

    private UnitWeights() {}

    /** @param closed units without foreign variables, whose rows may be all 0 */
    static Matrix of(
            Either<Path, Matrix> given,
            List<String> units,
            List<String> closed,
            CrossTableReader reader,
            RunContext context) {
        Matrix raw = given.map(file -> read(reader, file, units), matrix -> matrix);
        Matrices.requireFilled("weights", raw, units.size(), units.size());
        double[] sums = new double[units.size()];
        for (int i = 0; i < sums.length; i++) {
            sums[i] = Arrays.stream(raw.row(i)).sum();
            if (raw.get(i, i) != 0
                    || !(sums[i] > 0 || closed.contains(units.get(i)))
                    || Arrays.stream(raw.row(i)).anyMatch(weight -> weight < 0)) {
                throw new InputException(
                        "weights",
                        "the row of '" + units.get(i)
                                + "' needs 0 for the unit itself, no negative weight, and at least one positive one.");
            }
        }
        if (Arrays.stream(sums).anyMatch(sum -> sum > 0 && Math.abs(sum - 1) > NEARLY_ONE)) {
            boolean transposed = IntStream.range(0, sums.length)
                    .allMatch(j -> Math.abs(Arrays.stream(raw.column(j)).sum() - 1) <= NEARLY_ONE);
            context.warn(
                    "weights-scaled",
                    "The rows of the weights do not sum to 1 over these units, and were scaled so that they do."
                            + (transposed
                                    ? " The columns do sum to 1: check whether the table should be transposed."
                                    : " If that is meant, give shares instead; otherwise check for missing partners."));
        }
        return Matrix.of(sums.length, sums.length, (i, j) -> sums[i] > 0 ? raw.get(i, j) / sums[i] : 0);
    }

    /** For the report, so that the user sees what was read. */
    static LabelledArray table(Matrix weights, List<String> units) {
        return LabelledArray.of(weights, new Axis("unit", units), new Axis("partner", units))
                .shownAs(Chart.TABLE, "Weights of each unit's partners");
    }

    private static Matrix read(CrossTableReader reader, Path file, List<String> units) {
        try {
            return reader.read(file, units);
        } catch (IOException unreadable) {
            throw new InputException("weights", file + " cannot be read (" + unreadable.getMessage() + ").");
        } catch (InputException refusal) {
            throw new InputException("weights", file.getFileName() + ": " + refusal.getMessage());
        }
    }
}
