package org.svarkit.api.method;

/**
 * A step nested in another's options, such as a prior, resolved to its service and its bound options. It is valid
 * only during the run.
 *
 * @param <S> the kind of method
 * @param method its name
 * @param provider the symbolic name of its bundle
 * @param service the method itself
 * @param options with all defaults filled in
 */
public record Configured<S extends Method<?>>(String method, String provider, S service, Record options) {

    /** The options, typed for {@link #service} once a generic method has captured its type. */
    public <O extends Record> O optionsFor(Method<O> captured) {
        return captured.description().options().cast(options);
    }
}
