package org.svarkit.engine.json;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import org.svarkit.api.InputException;
import org.svarkit.api.MethodException;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.SvarException;

/** Failures as JSON, for programs. */
public final class Failures {
    private Failures() {}

    public static String json(Throwable failure) {
        Map<String, Object> error = new LinkedHashMap<>();
        error.put("kind", kind(failure));
        error.put("key", failure instanceof InputException refusal ? refusal.key() : "");
        error.put(
                "message",
                failure instanceof SvarException || failure instanceof CancellationException
                        ? String.valueOf(failure.getMessage())
                        : failure.toString());
        if (failure instanceof MethodException fault) {
            error.put("provider", fault.provider());
        }
        return JsonTrees.format(Map.of("error", error), false);
    }

    private static String kind(Throwable failure) {
        if (failure instanceof InputException) {
            return "input";
        } else if (failure instanceof NoSolutionException) {
            return "no-solution";
        } else if (failure instanceof MethodException) {
            return "method";
        }
        return failure instanceof CancellationException ? "cancelled" : "internal";
    }
}
