package org.svarkit.engine.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.svarkit.api.InputException;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.run.Step;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.view.ViewOptions;
import org.svarkit.engine.view.ViewedOutput;

/**
 * Binds the outputs of an analysis, each with its view.
 *
 * @param inferenceKeys the inference as run, from which outputs inherit some options
 */
record OutputBinder(
        Lease lease,
        FileFinder files,
        Outline outline,
        Map<String, Object> inferenceKeys,
        Optional<DirectLayout> direct) {

    private static final Pattern OUTPUT_NAME = Pattern.compile("[^/.\\\\]*[^/.\\\\\\s][^/.\\\\]*");

    private Binder binder() {
        return new Binder(lease, files, outline);
    }

    /** Checks no names of variables and shocks, so that a step which the model rules out is refused for that first. */
    private Binder withoutNames() {
        return new Binder(lease, files, new Outline(outline.data(), Optional.empty(), Optional.empty()));
    }

    static Step toJson(BoundStep<Output<Record>> step) {
        Map<String, Object> keys = step.toJson();
        if (step.service() instanceof ViewedOutput viewed) {
            keys.putAll(viewed.toJson());
        }
        return new Step(keys);
    }

    /** Takes out of the keys those of the view that the method has no option for. */
    private Map<String, Object> takeView(Map<?, ?> keys) {
        Map<String, Object> view = new LinkedHashMap<>();
        List<String> own = lease.offers(Output.class).stream()
                .filter(offer -> offer.method().equals(keys.get("method")))
                .flatMap(offer ->
                        BoundStep.guarded(
                                offer,
                                () -> new RecordType(lease.service(offer)
                                                .description()
                                                .options())
                                        .keys())
                                .stream())
                .toList();
        ViewOptions.TYPE.keys().stream()
                .filter(key -> !own.contains(key))
                .forEach(key -> Optional.ofNullable(keys.remove(key)).ifPresent(value -> view.put(key, value)));
        return view;
    }

    private BoundStep<Output<Record>> viewed(BoundStep<Output<Record>> step, Map<String, Object> keys) {
        boolean onlyDescribes = step.call(Output::needs) == Output.Needs.DATA && !step.call(Output::addsUp);
        if (keys.isEmpty() && (outline.data().derived().isEmpty() || onlyDescribes)) {
            return step;
        }
        Map<String, Object> own = step.toJson();
        ViewOptions view = step.call((output, options) -> {
            ViewOptions given = (ViewOptions) ViewOptions.TYPE.convert(keys, binder());
            given.check(outline, output.addsUp(options), own.toString());
            output.stepsAhead(options)
                    .ifPresent(steps -> outline.sample()
                            .ifPresent(sample -> given.requireReached(
                                    sample.dates().following(steps).last())));
            return given;
        });
        List<String> cumulated = own.get("cumulate") instanceof List<?> names
                ? names.stream().map(Object::toString).toList()
                : List.of();
        return new BoundStep<>(
                step.path(),
                step.offer(),
                new ViewedOutput(step.service(), view, cumulated),
                step.options(),
                step.given(),
                step.providerGiven(),
                step.uses());
    }

    Map<String, BoundStep<Output<Record>>> outputs(
            List<Object> steps, Output.Needs available, Optional<BoundStep<ModelSource<Record>>> model) {
        Map<String, BoundStep<Output<Record>>> outputs = new LinkedHashMap<>();
        Map<String, BoundStep<Output<Record>>> plain = new LinkedHashMap<>();
        for (Object json : steps) {
            Map<?, ?> keys = new LinkedHashMap<>(json instanceof Map<?, ?> map ? map : Map.of("method", json));
            Object given = keys.containsKey("name")
                    ? keys.remove("name")
                    : keys.containsKey("method") ? keys.get("method") : Integer.toString(outputs.size());
            if (!(given instanceof String name)
                    || name.length() > 100
                    || !OUTPUT_NAME.matcher(name).matches()) {
                throw new InputException(
                        "outputs." + outputs.size(),
                        "'" + given + "' cannot name an output. Use up to 100 characters, without slashes or points.");
            }
            Map<String, Object> view = takeView(keys);
            BoundStep<Output<Record>> step = output(
                    name,
                    direct.<Map<?, ?>>map(layout -> layout.admitted(
                                    withoutNames().bind("outputs." + name, List.of(Output.class), keys), keys))
                            .orElse(keys));
            if (direct.isEmpty()) {
                Planner.requireDomain(step, step.call(Output::domain), model);
            }
            Output.Needs needs = step.call(Output::needs);
            if (needs.compareTo(available) > 0) {
                throw new InputException(
                        step.path(),
                        needs == Output.Needs.SHOCKS
                                ? "this output needs identified shocks. Add the key \"identification\"."
                                : "this output needs a model. Add the key \"model\".");
            }
            if (outputs.put(name, viewed(step, view)) != null) {
                throw new InputException(step.path(), "two outputs have this name. Give one of them another \"name\".");
            }
            plain.put(name, step);
        }
        Map<String, Record> all = new LinkedHashMap<>();
        plain.forEach((name, step) -> all.put(name, step.options()));
        for (BoundStep<Output<Record>> step : plain.values()) {
            step.call((output, options) -> {
                output.checkAmong(options, all);
                return options;
            });
        }
        return outputs;
    }

    /** Binds an output, which takes from the inference the options that follow it and that the user has not given. */
    private BoundStep<Output<Record>> output(String name, Map<?, ?> keys) {
        return binder().bind(
                        "outputs." + name,
                        List.of(Output.class),
                        keys,
                        (offer, options) -> options.followingInference().stream()
                                .filter(inferenceKeys::containsKey)
                                .collect(Collectors.toMap(key -> key, inferenceKeys::get)));
    }

    Map<String, BoundStep<Output<Record>>> defaultOutputs(Output.Needs available) {
        Map<String, BoundStep<Output<Record>>> outputs = new LinkedHashMap<>();
        for (Offer offer : lease.offers(Output.class)) {
            if (offer.isDefault()) {
                BoundStep<Output<Record>> step = defaultOutput(offer, Map.of());
                if (step.call(Output::needs).compareTo(available) <= 0
                        && direct.map(layout -> layout.isIn(step.call(Output::domain)))
                                .orElse(true)) {
                    outputs.put(
                            offer.method(),
                            viewed(
                                    direct.map(layout -> defaultOutput(offer, layout.withHorizon(step, Map.of())))
                                            .orElse(step),
                                    Map.of()));
                }
            }
        }
        return outputs;
    }

    private BoundStep<Output<Record>> defaultOutput(Offer offer, Map<?, ?> options) {
        return binder().bind("outputs." + offer.method(), Output.class, offer, options);
    }
}
