package org.svarkit.service;

import java.util.LinkedHashMap;
import java.util.Map;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.StepCache;

/** The step caches that clients name. A run takes its cache out, so that no run waits for another's steps. */
final class StepCaches {
    private static final int MOST = 8;

    private final AnalysisRunner runner;
    private final Map<String, StepCache> idle = new LinkedHashMap<>();

    StepCaches(AnalysisRunner runner) {
        this.runner = runner;
    }

    synchronized StepCache take(String name) {
        StepCache cache = idle.remove(name);
        return cache == null ? runner.newCache() : cache;
    }

    synchronized void giveBack(String name, StepCache cache) {
        idle.put(name, cache);
        if (idle.size() > MOST) {
            idle.remove(idle.keySet().iterator().next());
        }
    }
}
