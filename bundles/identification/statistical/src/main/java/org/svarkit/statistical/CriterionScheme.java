package org.svarkit.statistical;

import java.util.Set;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.criteria.CriterionEstimation;
import org.svarkit.statistical.criteria.ShockCriterion;
import org.svarkit.statistical.labels.Hypotheses;

/** A scheme that optimises something other than a likelihood, and so has only to say how. */
abstract class CriterionScheme<O extends Record & StatisticalScheme.Named<O>> extends StatisticalScheme<O> {

    CriterionScheme(RestrictionLanguage language) {
        super(language);
    }

    abstract ShockCriterion criterion(O options, LinearModel model, RunContext context);

    @Override
    void check(O options, Sample sample, Dataset data) {
        if (sample.variables().size() < 2) {
            throw new InputException("one variable has one shock, so there is nothing to identify. Use 'recursive'.");
        }
    }

    @Override
    public Set<Feature> needs(O options) {
        return Set.of(Feature.HIGHER_MOMENTS);
    }

    @Override
    final StructuralModel estimate(LinearModel model, O options, Hypotheses hypotheses, RunContext context) {
        return new CriterionEstimation(criterion(options, model, context), hypotheses).estimate(model, context);
    }

    @Override
    final StructuralModel draw(LinearModel model, StructuralModel estimate) {
        return estimate.model().facet(CriterionEstimation.class).orElseThrow().draw(model, estimate);
    }
}
