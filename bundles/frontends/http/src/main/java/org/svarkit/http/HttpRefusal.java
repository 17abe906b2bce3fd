package org.svarkit.http;

import com.google.gson.JsonObject;

/** A request that never reaches a call. */
final class HttpRefusal extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final String kind;

    HttpRefusal(int status, String kind, String message) {
        super(message, null, false, false);
        this.status = status;
        this.kind = kind;
    }

    int status() {
        return status;
    }

    /** In the shape of a call's error, with JSON-RPC's code for a bad request. */
    String json() {
        JsonObject data = new JsonObject();
        data.addProperty("kind", kind);
        data.addProperty("key", "");
        data.addProperty("problem", getMessage());
        JsonObject error = new JsonObject();
        error.addProperty("code", -32600);
        error.addProperty("message", getMessage());
        error.add("data", data);
        return error.toString();
    }
}
