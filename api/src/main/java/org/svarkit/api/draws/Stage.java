package org.svarkit.api.draws;

import org.svarkit.api.result.Findings;

/**
 * One round of draws. Stages of different names have independent random streams.
 *
 * @param name shown with the progress, such as "bootstrap"
 * @param parameters what the sampler needs from earlier stages, such as an estimated bias
 */
public record Stage(String name, Findings parameters) {
    /** A stage that needs nothing from earlier ones. */
    public static Stage named(String name) {
        return new Stage(name, Findings.EMPTY);
    }
}
