package org.svarkit.service;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.MethodException;
import org.svarkit.api.SvarException;

/** An error as JSON-RPC has it. Its data hold {@code kind}, {@code key} and {@code problem}. */
record CallError(int code, String message, Map<String, Object> data) {
    static CallError of(ErrorKind kind, String key, String problem, Map<String, Object> more) {
        Map<String, Object> data = new LinkedHashMap<>();
        data.put("kind", ReplyWriter.word(kind));
        data.put("key", key);
        data.put("problem", problem);
        data.putAll(more);
        return new CallError(kind.code(), key.isEmpty() ? problem : key + ": " + problem, data);
    }

    static CallError of(Throwable failure) {
        if (failure instanceof CallFailure known) {
            return known.error();
        } else if (failure instanceof ClientScheme.Failed scheme) {
            return scheme.error();
        } else if (failure instanceof InputException refusal) {
            return of(ErrorKind.INPUT, refusal.key(), refusal.problem(), Map.of());
        } else if (failure instanceof MethodException crash) {
            return of(ErrorKind.METHOD, "", crash.getMessage(), Map.of("provider", crash.provider()));
        } else if (failure instanceof SvarException unsolved) {
            return of(ErrorKind.NO_SOLUTION, "", unsolved.getMessage(), Map.of());
        } else if (failure instanceof CancellationException) {
            return of(ErrorKind.CANCELLED, "", "The request was cancelled.", Map.of());
        } else if (failure instanceof OutOfMemoryError) {
            return of(
                    ErrorKind.INPUT, "", "The answer does not fit into Java's memory. Ask for less at once.", Map.of());
        }
        return of(
                ErrorKind.INTERNAL,
                "",
                "This is a fault in SvarKit, not in your input. Please report it: " + failure,
                Map.of(
                        "trace",
                        Stream.of(failure.getStackTrace())
                                .limit(20)
                                .map(Object::toString)
                                .toList()));
    }
}
