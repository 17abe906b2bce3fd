package org.svarkit.itests.combinations;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** Counts outcomes by their kind, and keeps the faults. */
final class Tally {
    private final Map<Outcome.Kind, Long> counts = new EnumMap<>(Outcome.Kind.class);
    private final List<String> faults = new ArrayList<>();

    void add(String combination, Outcome outcome, long times) {
        counts.merge(outcome.kind(), times, Long::sum);
        if (outcome.kind() == Outcome.Kind.FAULT) {
            faults.add(combination + ": " + outcome.message());
        }
    }

    synchronized void add(Tally other) {
        other.counts.forEach((kind, count) -> counts.merge(kind, count, Long::sum));
        faults.addAll(other.faults);
    }

    long count(Outcome.Kind kind) {
        return counts.getOrDefault(kind, 0L);
    }

    List<String> faults() {
        return faults;
    }

    @Override
    public String toString() {
        return counts.toString();
    }
}
