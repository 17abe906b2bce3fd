package org.svarkit.bayes.conjugate;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Either;
import org.svarkit.api.method.Option;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Matrices;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;

/** The prior for the long run (Giannone, Lenza and Primiceri 2019): sums of coefficients for combinations of the variables. */
public record LongRunPrior(
        @Option(
                "One combination in each row, as many as there are variables: common trends such as y + c + i, and ratios such as c − y.")
        Matrix combinations,

        @Option(
                value = "The tightness of each combination, where smaller is tighter, or how the data choose them.",
                byDefault = "hierarchical",
                min = 1e-12)
        Either<List<Double>, MinnesotaPrior.Estimation> tightness) {

    /** For row j of H, H_j·ȳ times column j of H⁻¹. */
    List<double[]> dummies(double[] levels, Sample sample) {
        int size = levels.length;
        if (!sample.exogenousBlocks().isEmpty()) {
            throw new InputException(
                    "long_run", "its combinations tie the blocks together. Drop it, or exogenous_blocks.");
        }
        Matrices.requireFilled("long_run.combinations", combinations, size, size);
        if (tightness.first().filter(given -> given.size() != size).isPresent()) {
            throw new InputException(
                    "long_run.tightness", "give one number for each of the " + size + " combinations.");
        }
        Matrix inverse = Algebra.inverse(combinations)
                .orElseThrow(() -> new InputException(
                        "long_run.combinations", "one of them follows from the others. Replace it."));
        return IntStream.range(0, size)
                .mapToObj(j -> Algebra.scaled(Subspaces.dot(combinations.row(j), levels), Stacks.columns(inverse, j))
                        .toArray())
                .toList();
    }
}
