package org.svarkit.shell;

import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A command in the scope {@code svar}.
 *
 * @param usage its name and its arguments
 * @param action takes its words; what it gives is run once the words have proved well formed
 */
record GogoCommand(String usage, String summary, BiFunction<Workspace, Words, Action> action) {

    /** Returns the command's value for Gogo's variables, if it has one. */
    @FunctionalInterface
    interface Action {
        @Nullable
        Object run();
    }

    String name() {
        return usage.split(" ", 2)[0];
    }

    static Action doing(Runnable work) {
        return () -> {
            work.run();
            return null;
        };
    }

    /** Gogo sends standard output wherever the command line says. */
    static Action printing(Supplier<String> text) {
        return doing(() -> System.out.println(text.get().stripTrailing()));
    }
}
