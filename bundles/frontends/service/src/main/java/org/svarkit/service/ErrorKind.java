package org.svarkit.service;

/** The kinds of error, with their codes. The negative ones are JSON-RPC's own, and that for a cancelled request. */
enum ErrorKind {
    NOT_JSON(-32700),
    BAD_REQUEST(-32600),
    UNKNOWN_CALL(-32601),
    BAD_PARAMETERS(-32602),
    INTERNAL(-32603),
    CANCELLED(-32800),
    INPUT(1),
    NO_SOLUTION(2),
    METHOD(3),
    BUSY(4),
    RESULTS_GONE(5),
    SCHEME(6);

    private final int code;

    ErrorKind(int code) {
        this.code = code;
    }

    int code() {
        return code;
    }
}
