package org.svarkit.service;

import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.svarkit.api.run.Monitor;

/** Passes on progress at most ten times a second, and none of a run that is over sooner. */
final class PacedMonitor implements Monitor {
    private static final long PAUSE = TimeUnit.MILLISECONDS.toNanos(100);

    private final Monitor client;
    private final AtomicLong last = new AtomicLong(System.nanoTime());

    PacedMonitor(Monitor client) {
        this.client = client;
    }

    @Override
    public void progress(String task, long done, long total) {
        long before = last.get();
        long now = System.nanoTime();
        if (now - before >= PAUSE && last.compareAndSet(before, now)) {
            client.progress(task, done, total);
        }
    }

    @Override
    public boolean isCancelled() {
        return client.isCancelled();
    }
}
