package org.svarkit.api;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A failure whose message is written for the user: what is wrong, in their terms, and what to try. */
public abstract class SvarException extends RuntimeException {
    private static final long serialVersionUID = 1;

    SvarException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }

    @Override
    public final String getMessage() {
        return Objects.requireNonNull(super.getMessage());
    }
}
