package org.svarkit.statistical;

import java.util.List;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ErrorScales;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.restriction.RestrictionLanguage;
import org.svarkit.statistical.labels.Hypotheses;
import org.svarkit.statistical.labels.Naming;

/** What all schemes here share: their shocks are found up to order and sign, and are named by a {@link Naming}. */
abstract class StatisticalScheme<O extends Record & StatisticalScheme.Named<O>> implements Identification<O> {
    static final String SIGN =
            " Unless restrictions say otherwise, each shock's largest standardised impact is positive.";

    private final RestrictionLanguage language;

    /** Options with a {@link Naming}. */
    interface Named<O> {
        Naming naming();

        O with(Naming naming);
    }

    StatisticalScheme(RestrictionLanguage language) {
        this.language = language;
    }

    /** Refuses options that do not suit the sample. */
    abstract void check(O options, Sample sample, Dataset data);

    abstract StructuralModel estimate(LinearModel model, O options, Hypotheses hypotheses, RunContext context);

    abstract StructuralModel draw(LinearModel model, StructuralModel estimate);

    /** The statistical assumptions, as sentences. */
    abstract String premise(O options);

    int shockCount(O options, int variables) {
        return variables;
    }

    final Hypotheses hypotheses(O options, Sample sample, Dataset data) {
        return Hypotheses.parse(
                options.naming(), shockCount(options, sample.variables().size()), language, sample, data);
    }

    @Override
    public final O complete(O options, Outline outline) {
        return outline.sample()
                .map(sample -> {
                    check(options, sample, outline.data());
                    return options.with(options.naming()
                            .completed(hypotheses(options, sample, outline.data())
                                    .shocks()
                                    .size()));
                })
                .orElse(options);
    }

    @Override
    public final Optional<List<String>> shocks(O options) {
        return options.naming().shocks();
    }

    @Override
    public final String assumptions(O options) {
        return premise(options) + options.naming().assumptions() + SIGN;
    }

    @Override
    public final StructuralModel identify(LinearModel model, O options, RunContext context) {
        if (context.warmStart().isPresent()) {
            return draw(model, context.warmStart().get());
        }
        if (model.facet(ErrorScales.class).isPresent()) {
            throw new InputException(
                    "this model already gives its errors a scale at each date, which the scheme would model a second time. Use a model such as 'var'.");
        }
        check(options, model.sample(), context.data());
        return estimate(model, options, hypotheses(options, model.sample(), context.data()), context);
    }
}
