package org.svarkit.statistical;

import java.util.Set;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.likelihood.Estimation;
import org.svarkit.statistical.likelihood.LagCoefficients;
import org.svarkit.statistical.likelihood.SearchOptions;
import org.svarkit.statistical.likelihood.ShockDistribution;

/** A scheme that has only to say which distribution its shocks follow. */
abstract class LikelihoodScheme<O extends Record & LikelihoodScheme.Estimated<O>> extends StatisticalScheme<O> {

    /** Options of a maximum-likelihood scheme. */
    interface Estimated<O> extends Named<O> {
        SearchOptions search();

        LagCoefficients coefficients();
    }

    LikelihoodScheme(RestrictionLanguage language) {
        super(language);
    }

    abstract ShockDistribution distribution(O options, LinearModel model, RunContext context);

    @Override
    void check(O options, Sample sample, Dataset data) {}

    @Override
    public Set<Feature> needs(O options) {
        return Set.of(Feature.VOLATILITY);
    }

    @Override
    final StructuralModel estimate(LinearModel model, O options, Hypotheses hypotheses, RunContext context) {
        return Estimation.estimate(
                model,
                distribution(options, model, context),
                hypotheses,
                options.search(),
                options.coefficients(),
                context);
    }

    @Override
    final StructuralModel draw(LinearModel model, StructuralModel estimate) {
        return estimate.model().facet(Estimation.class).orElseThrow().draw(model, estimate);
    }
}
