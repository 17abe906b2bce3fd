package org.svarkit.api.run;

/** Watches a run and may stop it. Called from the run's threads. */
public interface Monitor {
    Monitor SILENT = (task, done, total) -> {};

    void progress(String task, long done, long total);

    /** Called when the run has ended, in whatever way. */
    default void finish() {}

    /** Once this is true the run soon ends with a {@link CancellationException}. So it does when its thread is interrupted. */
    default boolean isCancelled() {
        return false;
    }
}
