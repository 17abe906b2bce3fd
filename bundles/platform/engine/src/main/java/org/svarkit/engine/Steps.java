package org.svarkit.engine;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.osgi.framework.ServiceReference;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.StepCache;
import org.svarkit.engine.data.DataLoader;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.run.Warnings;

/** Computed steps. Each is valid while its key is the same and all the methods it used are still on offer. */
final class Steps implements StepCache {
    private final Map<Object, Slot> slots = new ConcurrentHashMap<>();
    private final List<String> reused = new CopyOnWriteArrayList<>();
    private final boolean keepsAll;

    private record Entry(List<Object> key, Set<Offer> uses, Object value, List<Warnings.Raised> warnings) {}

    /** Its lock makes runs that need the same step wait for the first. */
    private static final class Slot {
        volatile @Nullable Entry entry;
    }

    /** Keeps the steps of the last run. */
    Steps() {
        this(false);
    }

    private Steps(boolean keepsAll) {
        this.keepsAll = keepsAll;
    }

    /** For the cells of a sweep. */
    static Steps keepingAll() {
        return new Steps(true);
    }

    @Override
    public List<String> reused() {
        return List.copyOf(reused);
    }

    /** A sweep reads each file once. Between other runs a file may change. */
    DataLoader.Tables tables(Run run) {
        return keepsAll
                ? (reader, file, read) -> get("table", Dataset.class, run, List.of(reader), List.of(file), read)
                : DataLoader.Tables.NONE;
    }

    void startRun() {
        reused.clear();
    }

    /** @param inputs what the step depends on beside its own methods and options; earlier steps count by identity */
    <T> T get(String name, Class<T> type, Run run, List<BoundStep<?>> steps, List<Object> inputs, Supplier<T> compute) {
        List<Object> key = List.of(
                inputs,
                run.keys().seed(),
                steps.stream()
                        .map(step -> List.of(step.path(), step.offer().id(), step.toJson()))
                        .toList());
        Slot slot = slots.computeIfAbsent(keepsAll ? List.of(name, key) : name, absent -> new Slot());
        synchronized (slot) {
            Entry entry = slot.entry;
            if (entry != null && entry.key().equals(key) && run.lease().offers().containsAll(entry.uses())) {
                reused.add(name);
                entry.warnings().forEach(run.warnings()::add);
                return type.cast(entry.value());
            }
            run.checkCancelled();
            run.request().monitor().step(name);
            int earlier = run.warnings().raised().size();
            T value = compute.get();
            // A method may have taken the stop for a failed trial, and gone on.
            run.checkCancelled();
            List<Warnings.Raised> warnings = run.warnings().raised();
            slot.entry = new Entry(
                    key,
                    steps.stream().flatMap(step -> step.uses().stream()).collect(Collectors.toSet()),
                    value,
                    warnings.subList(earlier, warnings.size()));
            return value;
        }
    }

    /** Lets go of what a departing service made, so that its classes can be unloaded. */
    void drop(ServiceReference<?> departing) {
        slots.values()
                .removeIf(slot -> Stream.ofNullable(slot.entry)
                        .flatMap(entry -> entry.uses().stream())
                        .anyMatch(offer -> offer.reference().equals(departing)));
    }
}
