package org.svarkit.api.method;

/**
 * What all methods share. A method is a stateless service, registered under one of the interfaces that extend this
 * one and with the property {@link #NAME}. It is called from many threads at once.
 *
 * @param <O> a record whose components, each marked {@link Option}, are the method's options
 */
public interface Method<O extends Record> {
    /** The service property that holds the name by which an analysis asks for the method, in kebab-case. */
    String NAME = "svar.method";

    /** The service property, set to {@code true}, of an output, exporter or executor to use when none is named. */
    String DEFAULT = "svar.default";

    /** The service property that lists other usual names, between spaces. They are not accepted, but a refusal points here. */
    String KNOWN_AS = "svar.known.as";

    /** The service property that names the bundle in which an earlier release had the method. That provider still finds it. */
    String FORMER_PROVIDER = "svar.former.provider";

    /** The service property that lists, between spaces, the methods of other bundles that this one calls or takes as a default. */
    String NEEDS = "svar.needs";

    /** The service property, set to {@code true}, of a method that forms offer before the others of its kind. */
    String COMMON = "svar.common";

    /** Its options, and what help and the report say of it. It is the same at every call. */
    Description<O> description();

    /**
     * Called once before anything is estimated. Refuses options that cannot work with what is known so far, and fills
     * in the defaults that depend on it.
     */
    default O complete(O options, Outline outline) {
        return options;
    }
}
