package org.svarkit.testkit.oracles;

import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.AnalysisRunner;
import org.svarkit.api.run.MethodInfo;
import org.svarkit.api.run.MethodInfo.OptionInfo;
import org.svarkit.api.run.Step;
import org.svarkit.testkit.oracles.Catalogue.Entry;

/** Small analyses of the installed methods, each with the other steps that it needs. */
public final class Cases {
    private final Catalogue catalogue;
    private final Dataset small = SmallData.of(1);
    private final Map<String, MethodInfo> methods = new HashMap<>();

    private final Map<String, Boolean> bayesian = new ConcurrentHashMap<>();

    public Cases(AnalysisRunner runner) {
        this(runner, List.of());
    }

    Cases(AnalysisRunner runner, List<Step> given) {
        catalogue = new Catalogue(runner, given);
        runner.methods().forEach(method -> methods.put(method.kind() + " " + method.method(), method));
    }

    public List<Entry> all(String role) {
        return catalogue.all(role);
    }

    /** Those that the oracles hold: all, and some of them again with further settings. */
    List<Entry> standing(String role) {
        return catalogue.standing(role);
    }

    public Entry get(String name) {
        return catalogue.get(name);
    }

    /** On the first of a few samples in which its searches find a solution. */
    public Case solved(Case analysis) {
        return Stream.concat(Stream.of(analysis), Stream.of(2, 3).map(seed -> analysis.on(SmallData.of(seed))))
                .filter(candidate -> candidate.attempt().isPresent())
                .findFirst()
                .orElse(analysis);
    }

    public List<OptionInfo> options(Entry entry) {
        return Objects.requireNonNull(
                        methods.get(entry.kind() + " " + entry.step().keys().get("method")))
                .options();
    }

    /** A model alone, on the small data. */
    Case of(Entry model) {
        return new Case(Analysis.EMPTY.model(model.step()), small);
    }

    /** A model, scheme, inference method or output with the steps that suit it. */
    public Case home(Entry entry) {
        Entry model = entry.role().equals("model")
                ? entry
                : catalogue.companion(entry, "model").orElse(get("var"));
        return beside(of(model.serving(entry)), entry);
    }

    /** The model of this case with the method, and else a recursive scheme and responses. */
    Case beside(Case model, Entry entry) {
        Entry scheme = entry.role().equals("identification")
                ? entry
                : catalogue.companion(entry, "identification").orElse(get("recursive"));
        Case identified = identified(model, scheme);
        if (scheme != entry && identified.checked().isEmpty()) {
            identified = model;
        }
        Entry output = entry.role().equals("output")
                ? entry
                : catalogue.companion(model(model), "output").orElse(get("responses"));
        Case complete = showing(identified, output);
        return entry.role().equals("inference") ? complete.with("inference", entry.step()) : complete;
    }

    /** Each installed model on these data, and each variant on its own, by name. All have a scheme if they take one. */
    Map<String, Case> models(Dataset data) {
        Map<String, Case> models = new LinkedHashMap<>();
        standing("model").forEach(model -> models.put(model.name(), home(model).on(data)));
        Variant.ALL.forEach(variant -> models.put(variant.name(), showing(variant.small(), get("responses"))));
        return models;
    }

    /** The inference method that the engine would choose, with few draws. */
    Case withDraws(Case analysis) {
        Case posterior = analysis.with("inference", get("posterior").step());
        return isBayesian(analysis)
                ? posterior
                : analysis.with(
                        "inference",
                        get(model(analysis).isDirect() ? "block-bootstrap" : "residual-bootstrap")
                                .step());
    }

    boolean isBayesian(Case analysis) {
        Entry model = model(analysis);
        return bayesian.computeIfAbsent(
                model.name(),
                name -> home(model)
                        .with("inference", get("posterior").step())
                        .attempt()
                        .isPresent());
    }

    /** Whether the output is computed from the model, and not from the data alone. */
    boolean needsModel(Entry output) {
        return new Case(Analysis.EMPTY.outputs(output.step()), small).checked().isEmpty();
    }

    /** Where the engine would add draws, few of them. */
    Case identified(Case model, Entry scheme) {
        Case identified = model.with("identification", scheme.step());
        return identified
                .checked()
                .filter(checked -> model.analysis().get("inference").isEmpty())
                .flatMap(checked -> checked.get("inference.method"))
                .map(method -> identified.with("inference", get((String) method).step()))
                .orElse(identified);
    }

    public Case showing(Case analysis, Entry... outputs) {
        return analysis.with(
                "outputs",
                Stream.of(outputs).map(output -> output.of(model(analysis))).toList());
    }

    /** The case with those of these outputs that it admits. */
    Case showingAny(Case analysis, String... outputs) {
        return showing(
                analysis,
                Stream.of(outputs)
                        .map(this::get)
                        .filter(output -> showing(analysis.without("inference"), output)
                                .attempt()
                                .isPresent())
                        .toArray(Entry[]::new));
    }

    Entry model(Case analysis) {
        Object step = analysis.analysis().get("model").orElseThrow();
        return catalogue.model(step instanceof Step given ? given.keys() : (Map<?, ?>) step);
    }
}
