package org.svarkit.numerics.regression;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Term;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.LabelledArray;

/** Labels a linear model's coefficients, or numbers that go with them such as standard errors, for the results. */
public final class Coefficients {
    private Coefficients() {}

    /** [lag, equation, variable] from a matrix in the shape of [A_1 … A_p]. */
    public static LabelledArray ofLags(List<String> variables, Matrix slopes) {
        int size = variables.size();
        Matrix stacked = Matrix.of(slopes.columns(), size, (row, j) -> slopes.get(row % size, row / size * size + j));
        return LabelledArray.of(
                stacked.toArray(),
                Axis.range("lag", 1, slopes.columns() / size),
                new Axis("equation", variables),
                new Axis("variable", variables));
    }

    /** [equation, term]. */
    public static LabelledArray ofTerms(Sample sample, Matrix coefficients) {
        return LabelledArray.of(
                coefficients,
                new Axis("equation", sample.variables()),
                new Axis("term", sample.terms().stream().map(Term::name).toList()));
    }
}
