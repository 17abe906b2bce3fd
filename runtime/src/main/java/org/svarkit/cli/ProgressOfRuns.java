package org.svarkit.cli;

import java.io.PrintStream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.run.Monitor;

/** Gives each of a shell's runs a {@link Progress} of its own, and shows nothing between them. */
final class ProgressOfRuns implements Monitor {
    private final PrintStream out;
    private final boolean isTerminal;
    private @Nullable Progress current;

    ProgressOfRuns(PrintStream out, boolean isTerminal) {
        this.out = out;
        this.isTerminal = isTerminal;
    }

    @Override
    public void step(String name) {
        current().step(name);
    }

    @Override
    public void progress(String task, long done, long total) {
        current().progress(task, done, total);
    }

    @Override
    public synchronized void note(String sentence) {
        if (current == null) {
            out.println(sentence);
        } else {
            current.note(sentence);
        }
    }

    @Override
    public synchronized void finish() {
        if (current != null) {
            current.close();
            current = null;
        }
    }

    private synchronized Progress current() {
        if (current == null) {
            current = Progress.start(out, isTerminal);
        }
        return current;
    }
}
