package org.svarkit.api.result;

/**
 * A reason to doubt a result.
 *
 * @param code stable and in kebab-case, for programs
 * @param message for people: what was seen, why it matters and what to consider
 */
public record Warning(String code, String message) {
    /** The code for a step, or an option other than its default, that cannot affect the result. */
    public static final String NO_EFFECT = "no-effect";
}
