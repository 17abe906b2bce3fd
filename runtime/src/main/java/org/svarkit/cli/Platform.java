package org.svarkit.cli;

import org.svarkit.runtime.SvarKit;

/** Starts the platform for a command. */
final class Platform {
    private Platform() {}

    static SvarKit start(Arguments arguments, Console console) {
        return SvarKit.start();
    }
}
