package org.svarkit.bayes.conjugate;

import org.osgi.service.component.annotations.Component;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Prior;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.numerics.regression.Coefficients;

/** The prior det(Σ)^−(K+1)/2, flat in the coefficients. */
@Component(service = Prior.class, property = Method.NAME + "=jeffreys")
public final class JeffreysPrior implements Prior<NoOptions> {
    @Override
    public Description<NoOptions> description() {
        return new Description<>(
                NoOptions.class,
                "Jeffreys's prior: as flat, but Σ has T less the number of regressors as degrees of freedom.",
                "Kilian and Lütkepohl (2017), section 5.2.4",
                "{\"method\": \"jeffreys\"}");
    }

    @Override
    public LinearModel update(Sample sample, int lags, NoOptions options, RunContext context) {
        return Diffuse.update(sample, lags, -Coefficients.count(sample, lags), context);
    }
}
