package org.svarkit.engine.plan;

import java.util.function.Supplier;
import org.svarkit.api.InputException;

/** Carries a refusal that already has its full path past the steps that enclose its own. */
public final class Located extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final InputException refusal;

    public Located(InputException refusal) {
        super(refusal.getMessage(), refusal);
        this.refusal = refusal;
    }

    /** Runs an analysis, and throws any refusal as callers know it. */
    public static <T> T unwrapping(Supplier<T> work) {
        try {
            return work.get();
        } catch (Located located) {
            throw located.refusal;
        }
    }
}
