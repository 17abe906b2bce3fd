package org.svarkit.api.run;

/** Watches a run and may stop it. Called from the run's threads. */
public interface Monitor {
    /** Shows nothing, and never stops a run. */
    Monitor SILENT = (task, done, total) -> {};

    /** So much of a task is done. A run may have several tasks, one after the other. */
    void progress(String task, long done, long total);

    /** The run has come to this step, such as {@code model}. Not every step can count its progress. */
    default void step(String name) {}

    /** News for the user that is no part of the results, such as that a checkpoint was found. */
    default void note(String sentence) {}

    /** Called when the run has ended, in whatever way. */
    default void finish() {}

    /** Once this is true the run soon ends with a {@link java.util.concurrent.CancellationException}. So it does when its thread is interrupted. */
    default boolean isCancelled() {
        return false;
    }
}
