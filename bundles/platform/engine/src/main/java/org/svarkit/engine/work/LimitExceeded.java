package org.svarkit.engine.work;

import java.util.concurrent.CancellationException;
import org.svarkit.api.InputException;

/** Stops a run as a user would, since a refusal could pass for a failed draw or cell. The caller gets the refusal. */
public final class LimitExceeded extends CancellationException {
    private static final long serialVersionUID = 1;

    private final InputException refusal;

    LimitExceeded(InputException refusal) {
        super(refusal.getMessage());
        this.refusal = refusal;
    }

    public InputException refusal() {
        return refusal;
    }
}
