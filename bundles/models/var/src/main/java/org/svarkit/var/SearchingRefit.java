package org.svarkit.var;

import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;

/** Chooses the lag order anew for each sample (Kilian and Lütkepohl 2017, section 12.2.1). */
record SearchingRefit(LagSearch search, Divisor divisor) implements Refit {

    @Override
    public LinearModel fit(Sample sample) {
        return new VarRefit(search.order(sample), divisor).fit(sample).with(Refit.class, this);
    }

    @Override
    public boolean keepsLags() {
        return false;
    }

    @Override
    public LinearModel fitWithErrors(Sample sample) {
        return new VarRefit(search.order(sample), divisor).fitWithErrors(sample).with(Refit.class, this);
    }
}
