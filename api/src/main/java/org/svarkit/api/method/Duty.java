package org.svarkit.api.method;

import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;

/**
 * Something about a model that a method must take into account, since it is wrong if it overlooks it. A scheme, an output
 * or an inference method lists those that it {@link Honours}.
 */
public enum Duty {
    /** Dates that are excluded, or whose errors are scaled. {@link LinearModel#regression} has them as they count. */
    WEIGHTED_DATES("dates that are excluded or weighed down"),

    /** Lags that are fitted but are no part of the responses. {@link ExtraLags#usedSlopes} leaves them out. */
    EXTRA_LAGS("extra lags");

    private final String description;

    Duty(String description) {
        this.description = description;
    }

    /** Completes "the model has …". */
    public String description() {
        return description;
    }

    /** Whether this model has what the duty is about. */
    public boolean isOwedTo(Model model) {
        return model instanceof LinearModel linear
                && switch (this) {
                    case WEIGHTED_DATES -> !linear.regression().isPlain();
                    case EXTRA_LAGS -> ExtraLags.usedLags(linear) < linear.lags();
                };
    }
}
