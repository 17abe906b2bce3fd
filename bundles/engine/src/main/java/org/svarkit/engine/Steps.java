package org.svarkit.engine;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.osgi.framework.ServiceReference;
import org.svarkit.api.result.Warning;
import org.svarkit.api.run.StepCache;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;

/** The steps of the last run. Each is valid while its key is the same and all the methods it used are still on offer. */
final class Steps implements StepCache {
    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private final List<String> reused = new CopyOnWriteArrayList<>();

    private record Entry(List<Object> key, Set<Offer> uses, Object value, List<Warning> warnings) {}

    @Override
    public List<String> reused() {
        return List.copyOf(reused);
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
        Entry entry = entries.get(name);
        if (entry != null && entry.key().equals(key) && run.lease().offers().containsAll(entry.uses())) {
            reused.add(name);
            entry.warnings().forEach(run::warn);
            return type.cast(entry.value());
        }
        run.checkCancelled();
        int earlier = run.warnings().size();
        T value = compute.get();
        List<Warning> warnings = run.warnings();
        entries.put(
                name,
                new Entry(
                        key,
                        steps.stream().flatMap(step -> step.uses().stream()).collect(Collectors.toSet()),
                        value,
                        warnings.subList(earlier, warnings.size())));
        return value;
    }

    /** Lets go of what a departing service made, so that its classes can be unloaded. */
    void drop(ServiceReference<?> departing) {
        entries.values()
                .removeIf(entry -> entry.uses().stream()
                        .anyMatch(offer -> offer.reference().equals(departing)));
    }
}
