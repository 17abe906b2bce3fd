package org.svarkit.testkit.oracles;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.Step;

/**
 * Every installed model, prior, identification, inference method and output, as a small step. A method runs with its
 * own example, unless {@code settings.json} has options in its place; counts of draws and starts are cut.
 */
public final class Catalogue {

    /**
     * @param name the method's; with its role, as in {@code periodic-var (model)}, if an output has the same; and for a prior that of the model with it
     * @param kind its service, as {@code svar methods} names it
     * @param options all that the method has
     */
    public record Entry(String name, String kind, Step step, Set<String> options) {

        /** The key of the analysis under which it stands. */
        public String role() {
            return roleOf(kind);
        }

        public boolean isPrior() {
            return name.startsWith("bvar (");
        }

        public boolean isNonlinear() {
            return kind.equals("nonlinear-estimator");
        }

        public boolean isDirect() {
            return kind.equals("direct-estimator");
        }

        /** With those of these options that it has. */
        public Entry with(Map<?, ?> more) {
            Map<String, Object> keys = new LinkedHashMap<>(step.keys());
            options.stream().filter(more::containsKey).forEach(key -> keys.put(key, more.get(key)));
            return new Entry(name, kind, new Step(keys), options);
        }

        /** This model with the options that the output needs of it. */
        public Entry serving(Entry output) {
            return with(part(part(Settings.COMPANIONS, output.name), "model options"));
        }

        /** This output with the options that suit the model. */
        public Step of(Entry model) {
            if (model.isDirect() && options.contains("frozen")) {
                // The horizon is the model's.
                Map<String, Object> keys = new LinkedHashMap<>(step.keys());
                keys.remove("horizon");
                return new Step(keys);
            }
            return model.isNonlinear() && options.contains("frozen")
                    ? with(part(Settings.ALL, "of simulated responses")).step
                    : step;
        }
    }

    private final Map<String, Entry> entries = new LinkedHashMap<>();

    /** By the name of the method's usual entry. */
    private final Map<String, Entry> further = new LinkedHashMap<>();

    public Catalogue(AnalysisRunner runner) {
        this(runner, List.of());
    }

    /** @param given steps in place of their methods' examples */
    Catalogue(AnalysisRunner runner, List<Step> given) {
        Judged.use(runner);
        List<MethodInfo> methods = runner.methods();
        Set<String> outputs = methods.stream()
                .filter(method -> method.kind().equals("output"))
                .map(MethodInfo::method)
                .collect(Collectors.toSet());
        for (MethodInfo method : methods) {
            Set<String> options =
                    method.options().stream().map(MethodInfo.OptionInfo::key).collect(Collectors.toSet());
            if (Set.of("model", "prior", "identification", "inference", "output")
                    .contains(roleOf(method.kind()))) {
                String name = !method.kind().equals("output") && outputs.contains(method.method())
                        ? method.method() + " (" + roleOf(method.kind()) + ")"
                        : method.method();
                Step step = given.stream()
                        .filter(one -> method.method().equals(one.keys().get("method")))
                        .findFirst()
                        .orElseGet(() -> small(method, name));
                entries.put(name, new Entry(name, method.kind(), step, options));
            }
        }
        Entry bvar = get("bvar");
        for (Entry prior : all("prior")) {
            String name = "bvar (" + prior.name() + ")";
            entries.put(name, new Entry(name, bvar.kind(), bvar.step().with("prior", prior.step()), bvar.options()));
        }
        Stream.concat(Settings.IN_PLACE.keySet().stream(), Settings.COMPANIONS.keySet().stream())
                .forEach(name -> get((String) name));
        for (Object method : Settings.FURTHER.keySet()) {
            Map<?, ?> options = part(Settings.FURTHER, (String) method);
            Entry changed = get((String) method).with(options);
            String name = method + " with "
                    + options.keySet().stream().map(String::valueOf).collect(Collectors.joining(" and "));
            further.put((String) method, new Entry(name, changed.kind(), changed.step(), changed.options()));
        }
    }

    public Entry get(String name) {
        return Objects.requireNonNull(entries.get(name), () -> "no method '" + name + "' is installed");
    }

    /** The model of this method, which may share its name with an output. */
    public Entry model(String method) {
        return entries.getOrDefault(method + " (model)", get(method));
    }

    public List<Entry> all(String role) {
        return entries.values().stream()
                .filter(entry -> entry.role().equals(role))
                .toList();
    }

    /** As {@link #all}, and again each method whose further settings run other code, as in {@code favar with prior}. */
    List<Entry> standing(String role) {
        return Stream.concat(entries.values().stream(), further.values().stream())
                .filter(entry -> entry.role().equals(role))
                .toList();
    }

    /** The entry of a model's step: the one with further settings, if the step has their keys. */
    Entry model(Map<?, ?> step) {
        Entry usual = model(String.valueOf(step.get("method")));
        return step.keySet().containsAll(part(Settings.FURTHER, usual.name()).keySet())
                ? further.getOrDefault(usual.name(), usual)
                : usual;
    }

    /** The method in this role that the other needs beside it, if not any will do. */
    public Optional<Entry> companion(Entry of, String role) {
        return Optional.ofNullable(part(Settings.COMPANIONS, of.name()).get(role))
                .map(name -> get((String) name).with(part(part(Settings.COMPANIONS, of.name()), role + " options")));
    }

    private static String roleOf(String kind) {
        return kind.endsWith("estimator") ? "model" : kind;
    }

    private static Step small(MethodInfo method, String name) {
        Map<String, Object> keys = new LinkedHashMap<>(
                Settings.IN_PLACE.containsKey(name)
                        ? Step.of(method.method()).keys()
                        : Judged.runner().parse(method.example()).keys());
        keys.putIfAbsent("method", method.method());
        Map<?, ?> common = part(part(Settings.ALL, "of a kind"), roleOf(method.kind()));
        Map<?, ?> limits = part(Settings.ALL, "at most");
        for (MethodInfo.OptionInfo option : method.options()) {
            String key = option.key();
            Object usual = keys.getOrDefault(
                    key, option.byDefault().map(Judged.runner()::parseValue).orElse(null));
            if (common.containsKey(key)) {
                keys.put(key, common.get(key));
            } else if (limits.get(key) instanceof Number limit
                    && !(usual instanceof Number count && count.doubleValue() <= limit.doubleValue())) {
                keys.put(key, limit);
            }
        }
        part(Settings.IN_PLACE, name).forEach((key, value) -> keys.put((String) key, value));
        return new Step(keys);
    }

    private static Map<?, ?> part(Map<?, ?> tree, String key) {
        return tree.get(key) instanceof Map<?, ?> found ? found : Map.of();
    }

    /** Read at the first use, when there is a runner to parse them. */
    private static final class Settings {
        static final Map<?, ?> ALL = (Map<?, ?>) Judged.runner().parseValue(Judged.resource("settings.json"));
        static final Map<?, ?> IN_PLACE = part(ALL, "in place of the example");
        static final Map<?, ?> FURTHER = part(ALL, "further settings");
        static final Map<?, ?> COMPANIONS = part(ALL, "companions");
    }
}
