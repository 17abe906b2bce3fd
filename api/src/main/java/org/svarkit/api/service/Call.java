package org.svarkit.api.service;

import java.util.List;
import java.util.function.BiFunction;

/**
 * One call of the service. The service checks the names and types of the parameters before it asks for the answer.
 *
 * @param name what a client asks for, in kebab-case
 * @param summary one sentence, for the OpenAPI description
 * @param parameters all that it accepts
 * @param answer gives maps, lists, records, words, numbers, truth values, findings, labelled arrays, {@code double[]} or
 *     {@code byte[]}, and throws an {@link org.svarkit.api.InputException} to refuse. It is called from many threads at once
 */
public record Call(String name, String summary, List<Parameter> parameters, BiFunction<Params, Caller, Object> answer) {
    /** Copies the list. */
    public Call {
        parameters = List.copyOf(parameters);
    }

    /** The JSON type of a parameter. */
    public enum Type {
        /** Text. */
        STRING,
        /** A whole number. */
        INTEGER,
        /** Any number. */
        NUMBER,
        /** True or false. */
        BOOLEAN,
        /** A list. */
        ARRAY,
        /** Keys with values. */
        OBJECT,
        /** Whatever the call itself accepts. */
        ANY
    }

    /**
     * One parameter.
     *
     * @param name its key, in snake_case
     * @param type what it holds
     * @param required whether a request without it is refused
     * @param description one sentence
     */
    public record Parameter(String name, Type type, boolean required, String description) {
        /** One that every request must give. */
        public static Parameter required(String name, Type type, String description) {
            return new Parameter(name, type, true, description);
        }

        /** One that may be left out, or be null. */
        public static Parameter optional(String name, Type type, String description) {
            return new Parameter(name, type, false, description);
        }
    }
}
