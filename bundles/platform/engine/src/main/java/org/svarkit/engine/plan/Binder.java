package org.svarkit.engine.plan;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.InputException;
import org.svarkit.api.Names;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Series;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.model.Sample;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.options.Scope;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;

/** Turns the JSON of steps into services and options, checking names against what earlier steps have defined. */
public final class Binder implements Scope {
    private final Lease lease;
    private final FileFinder files;
    private final @Nullable Outline outline;
    private final Set<Offer> uses;

    /** @param outline absent before the data are read */
    public Binder(Lease lease, FileFinder files, @Nullable Outline outline) {
        this(lease, files, outline, ConcurrentHashMap.newKeySet());
    }

    /** @param uses collects the methods that are bound */
    public Binder(Lease lease, FileFinder files, @Nullable Outline outline, Set<Offer> uses) {
        this.lease = lease;
        this.files = files;
        this.outline = outline;
        this.uses = uses;
    }

    public <S> BoundStep<S> bind(String path, List<Class<?>> kinds, Object json) {
        return bind(path, kinds, json, (offer, type) -> Map.of());
    }

    /**
     * The caller names S as the kind's interface over {@code Record}; the options are always the service's own.
     *
     * @param inherited the values that options take from the rest of the analysis unless the step gives them
     */
    @SuppressWarnings("unchecked")
    <S> BoundStep<S> bind(
            String path,
            List<Class<?>> kinds,
            Object json,
            BiFunction<Offer, RecordType, Map<String, Object>> inherited) {
        try {
            Map<?, ?> keys = json instanceof String word
                    ? Map.of("method", word)
                    : json instanceof Map<?, ?> map ? map : Map.of();
            if (!(keys.get("method") instanceof String name)) {
                throw new InputException("give a step, {\"method\": …}, with one of: "
                        + Names.list(kinds.stream()
                                .flatMap(kind -> lease.offers(kind).stream())
                                .map(Offer::method)
                                .toList())
                        + ".");
            }
            Optional<String> provider =
                    Optional.ofNullable(keys.get("provider")).map(Object::toString);
            Offer offer = lease.find(kinds, name, provider);
            Map<Object, Object> options = new LinkedHashMap<>(keys);
            options.keySet().removeAll(Set.of("method", "provider"));
            Binder inner = new Binder(lease, files, outline);
            inner.uses.add(offer);
            Method<?> service = lease.service(offer);
            BoundStep.guarded(
                            offer,
                            () -> inherited.apply(
                                    offer, new RecordType(service.description().options())))
                    .forEach(options::putIfAbsent);
            Record bound = BoundStep.guarded(offer, () -> inner.options(service, options));
            uses.addAll(inner.uses);
            GivenOptions given = new GivenOptions(
                    options,
                    bound,
                    other -> BoundStep.guarded(offer, () -> new Binder(lease, files, outline).options(service, other)));
            return new BoundStep<>(path, offer, (S) service, bound, given, provider.isPresent(), inner.uses);
        } catch (InputException refusal) {
            throw refusal.under(path);
        }
    }

    /** Binds a method that the engine chose, with its defaults. */
    public <S> BoundStep<S> bind(String path, Class<?> kind, Offer offer, Map<?, ?> options) {
        Map<Object, Object> keys = new LinkedHashMap<>(options);
        keys.put("method", offer.method());
        if (lease.offers(kind).stream()
                        .filter(other -> other.method().equals(offer.method()))
                        .count()
                > 1) {
            keys.put("provider", offer.provider());
        }
        return bind(path, List.of(kind), keys);
    }

    private <O extends Record> Record options(Method<O> service, Map<?, ?> keys) {
        Class<O> type = service.description().options();
        O options = type.cast(new RecordType(type).convert(keys, this));
        return outline == null ? options : service.complete(options, outline);
    }

    @Override
    public Optional<List<String>> names(Option.Refers kind) {
        return Optional.ofNullable(outline).flatMap(known -> switch (kind) {
            case NOTHING -> Optional.empty();
            case SERIES -> Optional.of(known.data().names());
            case VARIABLE -> known.variables();
            case OBSERVED -> known.sample().map(Sample::observed);
            case SHOWN ->
                known.sample()
                        .map(sample -> Stream.concat(
                                        sample.observed().stream(),
                                        known.data().derived().stream().map(DerivedSeries::name))
                                .toList());
            case SHOCK -> known.shocks();
        });
    }

    @Override
    public Series series(String name) {
        if (outline == null) {
            throw new InputException("no series can be named here, before the data are read.");
        }
        return outline.data().get(name);
    }

    @Override
    public Path file(String name) {
        return files.find(name);
    }

    @Override
    public Path target(String name) {
        return files.place(name);
    }

    @Override
    public Configured<?> step(Class<?> kind, Map<?, ?> keys) {
        return bind("", kind == ModelSource.class ? Planner.MODEL_KINDS : List.of(kind), keys)
                .configured();
    }
}
