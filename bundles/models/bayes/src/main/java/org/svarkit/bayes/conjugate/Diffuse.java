package org.svarkit.bayes.conjugate;

import org.svarkit.api.InputException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.regression.Dependence;
import org.svarkit.numerics.regression.LagRegression;
import org.svarkit.numerics.sampling.NormalWishart;

/** The posterior under a prior that is a power of det Σ. It is centred on least squares. */
final class Diffuse {
    private Diffuse() {}

    /** @param extra the posterior degrees of freedom less T */
    static LinearModel update(Sample sample, int lags, int extra, RunContext context) {
        int size = sample.variables().size();
        int regressors = Coefficients.count(sample, lags);
        int needed = Math.max(regressors + size, size + 2 - extra);
        if (sample.fittedRows() < needed) {
            throw new InputException("this prior needs at least " + needed + " observations, and " + lags
                    + " lags leave " + sample.fittedRows()
                    + ". Use fewer lags, or the prior minnesota, which works with any number.");
        }
        Dependence.check(LagRegression.of(sample, lags), context);
        return new BlockWishart(NormalWishart.flat(regressors, size, extra).updated(sample, lags), sample, 1).model();
    }
}
