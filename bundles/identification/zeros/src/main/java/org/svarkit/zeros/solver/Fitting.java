package org.svarkit.zeros.solver;

import java.util.Optional;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Cholesky;

/** How restrictions that have no closed form are fitted. */
public enum Fitting {
    /** Gaussian maximum likelihood. */
    ML,
    /** GMM, weighted by the covariance of the products of residuals. */
    GMM,
    /** GMM, weighted by their raw second moments, as in the book's example. */
    GMM_UNCENTRED;

    /** The help for an option of this type. */
    public static final String HELP =
            "Gaussian ML with an LR test, or GMM on the residual covariance with a J test. They differ"
                    + " only if the model is overidentified. gmm-uncentred does not demean the moments in the weights.";

    /** @param estimate in a draw, the point estimate */
    public CovarianceMisfit criterion(LinearModel model, Cholesky factor, Optional<StructuralModel> estimate) {
        if (this == ML) {
            return new LikelihoodMisfit();
        }
        GmmMisfit moments = GmmMisfit.of(model, factor, this == GMM);
        return estimate.filter(StructuralModel::isComplete)
                .map(point -> moments.recentred(point, factor))
                .orElse(moments);
    }
}
