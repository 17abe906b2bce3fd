package org.svarkit.numerics.dynamics;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.FutureCovariances;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** The covariances of a model's errors after its sample. */
public final class ErrorFactors {
    private ErrorFactors() {}

    /** For each step, a matrix F with Σ = FF'. */
    public static List<Matrix> ahead(LinearModel model, int horizon) {
        return model.facet(FutureCovariances.class)
                .map(future -> future.factors(horizon))
                .orElseGet(() -> {
                    Matrix factor = Cholesky.ofResiduals(model.covariance()).lower();
                    return IntStream.range(0, horizon)
                            .mapToObj(step -> Algebra.scaled(ErrorScales.ahead(model, step), factor))
                            .toList();
                });
    }
}
