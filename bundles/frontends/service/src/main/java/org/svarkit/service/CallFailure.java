package org.svarkit.service;

import java.util.Map;

/** A request fails for a reason of the protocol's, not of its analysis. */
final class CallFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final transient CallError error;

    CallFailure(ErrorKind kind, String key, String problem) {
        this(CallError.of(kind, key, problem, Map.of()));
    }

    CallFailure(CallError error) {
        super(error.message());
        this.error = error;
    }

    CallError error() {
        return error;
    }
}
