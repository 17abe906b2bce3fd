package org.svarkit.var;

import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;

/** Another refit, followed by the same adjustment of every model. */
record AdjustedRefit(Refit inner, UnaryOperator<LinearModel> adjustment) implements Refit {

    @Override
    public LinearModel fit(Sample sample) {
        return adjust(inner.fit(sample));
    }

    @Override
    public Batch batch(LinearModel generator) {
        Batch batch = inner.batch(generator);
        return resamples -> batch.replicate(resamples).stream()
                .<Supplier<LinearModel>>map(model -> () -> adjust(model.get()))
                .toList();
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        return adjust(inner.fitWithErrors(sample));
    }

    LinearModel adjust(LinearModel model) {
        return adjustment.apply(model).with(Refit.class, this);
    }

    static LinearModel apply(LinearModel model, UnaryOperator<LinearModel> adjustment) {
        return new AdjustedRefit(model.facet(Refit.class).orElseThrow(), adjustment).adjust(model);
    }
}
