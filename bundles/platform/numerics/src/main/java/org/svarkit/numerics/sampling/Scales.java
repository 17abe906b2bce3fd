package org.svarkit.numerics.sampling;

import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Either;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.linear.LeastSquares;
import org.svarkit.numerics.linear.Subspaces;

/** The scales of the variables that priors of the Minnesota kind are stated in. */
public final class Scales {
    private Scales() {}

    /**
     * The residual variance of an autoregression with a constant, for each variable.
     *
     * @param rows how many of the sample's first dates to use
     */
    public static double[] variances(Sample sample, int lags, int rows) {
        int observations = rows - lags;
        if (observations < lags + 3) {
            throw new InputException(
                    "scales",
                    rows + " dates are too few to take the scales from the data. Give one variance for each variable.");
        }
        Matrix values = sample.values();
        return IntStream.range(0, values.columns())
                .mapToDouble(i -> {
                    LeastSquares fit = LeastSquares.of(
                            Matrix.of(observations, lags + 1, (t, j) -> j == 0 ? 1 : values.get(lags + t - j, i)),
                            values.block(lags, i, observations, 1));
                    double squares = fit.residualCrossProduct().get(0, 0);
                    if (!(squares > 1e-22 * fit.residualCrossProduct(0).get(0, 0))) {
                        throw new InputException(
                                "'" + sample.variables().get(i)
                                        + "' follows exactly from its own past, so it has no shocks. List it under 'exogenous', or drop it.");
                    }
                    return squares / (observations - lags - 1);
                })
                .toArray();
    }

    /** 1 for a deterministic term, and the mean square of an exogenous series, whose prior then does not depend on its unit. */
    public static double ofTerm(Sample sample, int term) {
        double[] values = sample.termValues().column(term);
        double squares = Subspaces.dot(values, values) / values.length;
        return sample.terms().get(term).series().isPresent() && squares > 0 ? squares : 1;
    }

    /** One number for all variables or one for each, as the option {@code key} gave them. */
    public static double[] perVariable(String key, Either<Double, List<Double>> given, List<String> variables) {
        List<Double> numbers = given.map(one -> Collections.nCopies(variables.size(), one), list -> list);
        if (numbers.size() != variables.size()) {
            throw new InputException(
                    key,
                    "there are " + numbers.size() + " numbers. Give one for each of " + Names.list(variables) + ".");
        }
        return numbers.stream().mapToDouble(Double::doubleValue).toArray();
    }
}
