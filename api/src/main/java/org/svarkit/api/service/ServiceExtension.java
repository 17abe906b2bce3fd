package org.svarkit.api.service;

import java.util.List;
import java.util.Map;
import java.util.Optional;

/** What a bundle adds to the service by registering this interface. All of it lies behind the service's guards. */
public interface ServiceExtension {
    /** More calls. One with the name of a built-in call is passed over. */
    default List<Call> calls() {
        return List.of();
    }

    /**
     * The answer to an HTTP GET, if this bundle has one.
     *
     * @param path decoded and without {@code ..}, such as {@code /} or {@code /app/main.js}
     */
    default Optional<Page> page(String path) {
        return Optional.empty();
    }

    /**
     * A file for a browser.
     *
     * @param mediaType such as {@code text/html; charset=utf-8}
     * @param content its bytes
     * @param headers more HTTP headers. They replace the service's own, such as its {@code Content-Security-Policy}
     */
    record Page(String mediaType, byte[] content, Map<String, String> headers) {}
}
