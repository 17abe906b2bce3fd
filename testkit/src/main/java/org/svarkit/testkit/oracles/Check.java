package org.svarkit.testkit.oracles;

import java.util.List;
import java.util.function.Consumer;

/**
 * One thing that an oracle holds.
 *
 * @param name the oracle, what it holds, and of which methods, with slashes between
 */
record Check(String name, Consumer<Verdict> body) {

    /** The oracle, and what it holds. */
    String kind() {
        return name.substring(0, name.indexOf('/', name.indexOf('/') + 1));
    }

    /** Whether the name has the method as a word of its own. */
    boolean concerns(String method) {
        return List.of(name.split("[^\\w-]+")).contains(method);
    }
}
