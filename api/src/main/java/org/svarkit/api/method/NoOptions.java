package org.svarkit.api.method;

/** The options of a method that has none. */
public record NoOptions() {}
