package org.svarkit.api.method;

/**
 * What help, completion and the report say of a method.
 *
 * @param <O> the record of the method's options
 * @param options the class of the method's record of options
 * @param summary one sentence
 * @param source where the literature defines it
 * @param example its use in an analysis file
 */
public record Description<O extends Record>(Class<O> options, String summary, String source, String example) {}
