package org.svarkit.engine.plan;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CancellationException;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.svarkit.api.InputException;
import org.svarkit.api.SvarException;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Method;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.registry.Offer;

/**
 * A step of an analysis with its service and its options.
 *
 * @param path where it stands in the analysis
 * @param uses the methods that it and its nested steps have used; it grows if the step resolves more as it runs
 */
public record BoundStep<S>(
        String path,
        Offer offer,
        S service,
        Record options,
        GivenOptions given,
        boolean providerGiven,
        Set<Offer> uses) {

    /** Calls into the method. A refusal gets the step's path; a crash is laid at the provider's door. */
    public <T> T call(BiFunction<S, Record, T> work) {
        try {
            return guarded(offer, () -> work.apply(service, options));
        } catch (InputException refusal) {
            throw new Located(refusal.under(path));
        }
    }

    public static <T> T guarded(Offer offer, Supplier<T> work) {
        T result;
        try {
            result = work.get();
        } catch (SvarException | Located | CancellationException known) {
            throw known;
        } catch (RuntimeException | LinkageError | StackOverflowError | AssertionError crash) {
            throw offer.crash(crash);
        }
        if (result == null) {
            throw offer.fault("it returned nothing.", null);
        }
        return result;
    }

    /** The step as methods see it. The caller names the kind. */
    @SuppressWarnings("unchecked")
    public <K extends Method<?>> Configured<K> configured() {
        return new Configured<>(offer.method(), offer.provider(), (K) service, options);
    }

    /** The step as an analysis file would state it, with all its defaults. */
    public Map<String, Object> toJson() {
        Map<String, Object> json = new LinkedHashMap<>();
        json.put("method", offer.method());
        if (providerGiven) {
            json.put("provider", offer.provider());
        }
        json.putAll(new RecordType(options.getClass()).write(options));
        return json;
    }
}
