package org.svarkit.nonlinear.flexible;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Dense;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.regression.Coefficients;

/** Each equation's mean as one lag runs over its range, with the others at their means; centred. */
final class Curves {
    static final String TITLE = "The mean as each lag runs from its least to its greatest value";
    private static final int GRID = 41;

    private final Sample sample;
    private final int count;

    /** [lag and step][regressor], each less its mean over the steps. */
    private final double[][] inputs;

    Curves(Sample sample, Features features) {
        this.sample = sample;
        this.count = features.centres().length;
        this.inputs = IntStream.range(0, count)
                .mapToObj(moving -> Matrix.of(
                        count,
                        GRID,
                        (j, step) -> j == moving
                                ? features.least()[j] + (features.most()[j] - features.least()[j]) * step / (GRID - 1)
                                : features.centres()[j]))
                .map(points -> Algebra.centred(Stacks.beside(
                        Matrix.zeros(GRID, sample.terms().size()),
                        points.transpose(),
                        Stacks.rows(List.of(features.at(Dense.rows(points))), GRID)
                                .transpose())))
                .flatMap(centred -> Arrays.stream(Dense.rows(centred)))
                .toArray(double[][]::new);
    }

    /** What the first and the last step stand for. */
    LabelledArray ranges(Features features) {
        return LabelledArray.of(
                        Matrix.ofRows(features.least(), features.most()).transpose(),
                        axes()[1],
                        new Axis("end", List.of("least", "greatest")))
                .shownAs(Chart.TABLE, "The range over which each lag runs");
    }

    Axis[] axes() {
        int terms = sample.terms().size();
        return new Axis[] {
            new Axis("equation", sample.variables()),
            new Axis(
                    "regressor",
                    Coefficients.names(sample, count / sample.variables().size())
                            .subList(terms, terms + count)),
            Axis.range("step", 0, GRID - 1)
        };
    }

    /** @param coefficients start with [equation, regressor], flat */
    double at(double[] coefficients, int cell) {
        double[] row = inputs[cell % inputs.length];
        int first = cell / inputs.length * row.length;
        double sum = 0;
        for (int j = 0; j < row.length; j++) {
            sum += row[j] * coefficients[first + j];
        }
        return sum;
    }

    LabelledArray of(Matrix coefficients) {
        double[] flat = coefficients.toArray();
        return LabelledArray.of(
                        IntStream.range(0, coefficients.rows() * inputs.length)
                                .mapToDouble(cell -> at(flat, cell))
                                .toArray(),
                        axes())
                .shownAs(Chart.LINES, TITLE);
    }
}
