package org.svarkit.api.service;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * The parameters of one request.
 *
 * @param keys values as an {@link org.svarkit.api.run.Analysis} holds them, each of the type that its call declares
 */
public record Params(Map<String, Object> keys) {
    /** A parameter of any type, if it was given. */
    public Optional<Object> find(String name) {
        return Optional.ofNullable(keys.get(name));
    }

    /** A required parameter of the type {@code STRING}. */
    public String text(String name) {
        return findText(name).orElseThrow();
    }

    /** A parameter of the type {@code STRING}, if it was given. */
    public Optional<String> findText(String name) {
        return find(name).map(String.class::cast);
    }

    /** A parameter of the type {@code INTEGER} or {@code NUMBER}, if it was given. */
    public Optional<Number> findNumber(String name) {
        return find(name).map(Number.class::cast);
    }

    /** A parameter of the type {@code BOOLEAN}. */
    public boolean truth(String name, boolean byDefault) {
        return find(name).map(Boolean.class::cast).orElse(byDefault);
    }

    /** A parameter of the type {@code ARRAY}; empty if it was not given. */
    public List<?> list(String name) {
        return keys.get(name) instanceof List<?> list ? list : List.of();
    }

    /** A parameter of the type {@code OBJECT}, in its order; empty if it was not given. */
    public Map<String, Object> object(String name) {
        Map<String, Object> typed = new LinkedHashMap<>();
        if (keys.get(name) instanceof Map<?, ?> map) {
            map.forEach((key, value) -> typed.put(key.toString(), value));
        }
        return typed;
    }
}
