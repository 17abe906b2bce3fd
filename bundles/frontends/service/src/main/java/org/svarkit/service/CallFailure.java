package org.svarkit.service;

import java.util.Map;

/** A request fails for a reason of the protocol's, not of its analysis. */
final class CallFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final ErrorKind kind;
    private final String key;
    private final String problem;

    CallFailure(ErrorKind kind, String key, String problem) {
        super(problem);
        this.kind = kind;
        this.key = key;
        this.problem = problem;
    }

    CallError error() {
        return CallError.of(kind, key, problem, Map.of());
    }
}
