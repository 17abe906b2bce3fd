package org.svarkit.engine.plan;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.svarkit.api.InputException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.data.DerivedSeries;
import org.svarkit.api.data.Timeline;
import org.svarkit.api.method.DirectEstimator;
import org.svarkit.api.method.Domain;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Exporter;
import org.svarkit.api.method.FactorEstimator;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.NonlinearEstimator;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Unit;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.common.paths.RaggedEdge;
import org.svarkit.common.publication.Publication;
import org.svarkit.engine.options.RecordType;
import org.svarkit.engine.registry.Lease;
import org.svarkit.engine.registry.Offer;

/** Binds the steps of an analysis in order, and finds every fault that can be found without estimating. */
public final class Planner {

    private static final String SCHEME = "identification";
    static final List<Class<?>> MODEL_KINDS =
            List.of(Estimator.class, FactorEstimator.class, NonlinearEstimator.class, DirectEstimator.class);

    private final Lease lease;
    private final FileFinder files;
    private Outline outline;
    private Dataset modelData;
    private List<Unit> units = List.of();
    private Optional<DirectLayout> direct = Optional.empty();

    /** Whether the scheme has been bound, so that a refusal is of a later step. */
    private boolean isBound;

    private final Function<Outline, List<DerivedSeries>> derived;

    /** @param derived reads that key, once the model's series are known */
    public Planner(Lease lease, FileFinder files, Dataset given, Function<Outline, List<DerivedSeries>> derived) {
        Dataset data = given.withDerived(List.of()).withRaggedDates(0);
        this.derived = derived;
        this.lease = lease;
        this.files = files;
        this.modelData = data;
        this.outline = new Outline(data, Optional.empty(), Optional.empty());
    }

    /** @param dataKeys the key {@code data} as it was read */
    public Plan plan(AnalysisKeys keys, Map<String, Object> dataKeys) {
        Outline start = outline;
        try {
            return plan(keys, dataKeys, true);
        } catch (InputException | Located refusal) {
            if (units.isEmpty() || !isBound) {
                throw refusal;
            }
            // Outputs may name the shocks that a scheme finds among all series of a stacked model, as in release 0.1.0.
            outline = start;
            try {
                return plan(keys, dataKeys, false);
            } catch (InputException | Located again) {
                throw refusal;
            }
        }
    }

    private Plan plan(AnalysisKeys keys, Map<String, Object> dataKeys, boolean withinUnits) {
        requireEarlierSteps(keys);
        Optional<BoundStep<ModelSource<Record>>> model = keys.model().map(json -> modelForScheme(json, keys));
        outline = new Outline(outline.data().withDerived(derived.apply(outline)), outline.sample(), outline.shocks());
        boolean ownShocks = model.filter(step -> appliesScheme(step.offer())).isPresent();
        Optional<BoundStep<Identification<Record>>> identification =
                keys.identification().filter(json -> !ownShocks).map(json -> identification(json, withinUnits));
        Optional<BoundStep<Inference<Record>>> inference = keys.inference()
                .<BoundStep<Inference<Record>>>map(json -> binder().bind("inference", List.of(Inference.class), json))
                .or(() -> identification
                        .filter(scheme -> scheme.call(Identification::needs).contains(Feature.IDENTIFIED_SET))
                        .map(scheme -> defaultInference()));
        inference.ifPresent(step -> direct.ifPresentOrElse(
                layout -> layout.require(
                        step,
                        step.call(Inference::domain),
                        "Use block-bootstrap, pairs-bootstrap or delta, or posterior if the model is Bayesian."),
                () -> requireDomain(step, step.call(Inference::domain), model)));
        inference.ifPresent(step -> step.call((method, options) -> {
            method.require(identification.map(BoundStep::configured), options);
            return method;
        }));
        inference.ifPresent(step -> identification.ifPresent(scheme -> requirePreserved(scheme, step)));

        if (identification.isEmpty()
                && direct.filter(layout -> layout.shocks().isEmpty()).isPresent()) {
            throw new InputException(
                    "identification",
                    "this key is missing. The model names no shock of its own, such as an 'impulse', so a scheme must find them.");
        }
        Output.Needs available = identification.isPresent()
                        || ownShocks
                        || direct.flatMap(DirectLayout::shocks).isPresent()
                ? Output.Needs.SHOCKS
                : model.isPresent() ? Output.Needs.MODEL : Output.Needs.DATA;
        OutputBinder binder = new OutputBinder(
                lease, files, outline, inference.map(BoundStep::toJson).orElse(Map.of()), direct);
        Map<String, BoundStep<Output<Record>>> outputs = keys.outputs()
                .map(list -> binder.outputs(list, available, model))
                .orElseGet(() -> binder.defaultOutputs(available));
        List<BoundStep<Exporter<Record>>> exports = exports(binder(), keys.exports());

        Map<String, Object> asRun = new LinkedHashMap<>();
        asRun.put("format", Analysis.FORMAT);
        keys.title().ifPresent(title -> asRun.put("title", title));
        if (!keys.requires().isEmpty()) {
            asRun.put(
                    "requires",
                    keys.requires().stream()
                            .map(new RecordType(RequiredPlugin.class)::write)
                            .toList());
        }
        asRun.put("data", withSample(dataKeys));
        model.ifPresent(step -> asRun.put("model", step.toJson()));
        if (!keys.derived().isEmpty()) {
            asRun.put("derived", keys.derived());
        }
        identification.ifPresent(step -> asRun.put("identification", step.toJson()));
        inference.ifPresent(step -> asRun.put("inference", step.toJson()));
        asRun.put(
                "outputs",
                outputs.entrySet().stream()
                        .map(output -> OutputBinder.toJson(output.getValue()).with("name", output.getKey()))
                        .toList());
        if (!exports.isEmpty()) {
            asRun.put("exports", exports.stream().map(BoundStep::toJson).toList());
        }
        keys.presentation().check(outputs, keys.derived().keySet(), outline);
        asRun.putAll(
                keys.presentation().asRun(binder(), file -> files.find(file).toString()));
        asRun.put("seed", keys.seed());
        Publication.requireRoom(new Analysis(asRun));
        return new Plan(
                new Analysis(asRun),
                keys.seed(),
                outline,
                modelData,
                model,
                identification,
                inference,
                outputs,
                DrawnArrays.exported(exports, outputs.keySet(), inference.isPresent(), keys));
    }

    private Map<String, Object> withSample(Map<String, Object> dataKeys) {
        Map<String, Object> data = new LinkedHashMap<>(dataKeys);
        modelData
                .sample()
                .ifPresent(sample -> data.put(
                        "sample",
                        List.of(
                                sample.first(),
                                modelData
                                        .dates()
                                        .get(modelData.dates().indexOf(sample.last())
                                                + outline.data().raggedDates()))));
        return data;
    }

    public static List<BoundStep<Exporter<Record>>> exports(Binder binder, List<Object> steps) {
        return steps.stream()
                .map(json -> binder.<Exporter<Record>>bind("exports", List.of(Exporter.class), json))
                .toList();
    }

    private Binder binder() {
        return new Binder(lease, files, outline);
    }

    private static void requireEarlierSteps(AnalysisKeys keys) {
        if (keys.model().isEmpty()
                && (keys.identification().isPresent()
                        || keys.inference().isPresent()
                        || keys.outputs().orElse(List.of()).isEmpty())) {
            throw new InputException(
                    "model",
                    "this key is missing. An analysis needs a model, unless it has only outputs that work on the data alone.");
        }
    }

    /** If the scheme takes series of a factor model's panel for variables, the model in which they stand for factors. */
    private BoundStep<ModelSource<Record>> modelForScheme(Object json, AnalysisKeys keys) {
        Outline start = outline;
        BoundStep<ModelSource<Record>> plain = model(json, keys.identification());
        List<Object> candidates = outline.sample()
                .flatMap(sample ->
                        keys.identification().map(scheme -> SeriesForFactors.candidates(plain, json, sample, scheme)))
                .orElse(List.of());
        if (candidates.isEmpty()) {
            return plain;
        }
        Optional<String> refusal = schemeRefusal(keys);
        Object chosen = json;
        for (int next = 0; next < candidates.size() && refusal.isPresent(); next++) {
            outline = start;
            try {
                model(candidates.get(next), keys.identification());
            } catch (InputException | Located tooMany) {
                SeriesForFactors.refuseIfTakenForVariable(candidates.get(next), refusal.get());
                break;
            }
            Optional<String> again = schemeRefusal(keys);
            chosen = again.equals(refusal) ? chosen : candidates.get(next);
            refusal = again;
        }
        outline = start;
        return model(chosen, keys.identification());
    }

    private Optional<String> schemeRefusal(AnalysisKeys keys) {
        try {
            Outline known =
                    new Outline(outline.data().withDerived(derived.apply(outline)), outline.sample(), outline.shocks());
            new Binder(lease, files, known)
                    .bind(
                            SCHEME,
                            List.of(Identification.class),
                            keys.identification().orElseThrow());
            return Optional.empty();
        } catch (InputException refusal) {
            return Optional.of(refusal.problem());
        }
    }

    private BoundStep<ModelSource<Record>> model(Object json, Optional<Object> identification) {
        BoundStep<ModelSource<Record>> step = binder().bind(
                        "model",
                        MODEL_KINDS,
                        json,
                        (offer, options) -> identification
                                .filter(scheme -> appliesScheme(offer))
                                .map(scheme -> inheritedScheme(offer, options, json, scheme))
                                .orElse(Map.of()));
        boolean conditions = step.offer().is(Estimator.class);
        Dataset data = conditions
                ? step.call((estimator, options) ->
                        RaggedEdge.trimmed(outline.data(), shorter -> estimator.sample(shorter, options)))
                : outline.data();
        Optional<Sample> sample = step.call((estimator, options) -> estimator.sample(data, options));
        // The default sample is fixed here, so that the analysis as run states it and every step uses the same one.
        Optional<Timeline> span = step.call((estimator, options) -> estimator.datesRead(data, options));
        Dataset sampled = sample.filter(known -> data.sample().isEmpty() || span.isPresent())
                .map(known ->
                        data.withSample(known.dates().first(), known.dates().last()))
                .orElse(data);
        modelData = span.map(dates -> data.withSample(dates.first(), dates.last()))
                .orElse(sampled)
                .withRaggedDates(0);
        units = step.call((estimator, options) -> estimator.stackedUnits(data, options));
        direct = DirectLayout.of(step);
        int ragged = conditions && span.isEmpty()
                ? sample.map(known -> raggedDates(data, known)).orElse(0)
                : 0;
        outline = new Outline(sampled.withRaggedDates(ragged), sample, direct.flatMap(DirectLayout::shocks));
        return step;
    }

    /** Without a chosen sample, the dates after the model's on which some of its series go on, if they are few. */
    private static int raggedDates(Dataset data, Sample sample) {
        if (data.sample().isPresent()) {
            return data.raggedDates();
        }
        int later =
                data.dates().size() - 1 - data.dates().indexOf(sample.dates().last());
        int steps = RaggedEdge.of(data.withRaggedDates(later), sample).steps();
        return steps <= RaggedEdge.longest(data.dates().frequency()) ? steps : 0;
    }

    /** Such a model applies the scheme itself, within each regime or date, and so has it as an option. */
    private static boolean appliesScheme(Offer model) {
        return model.is(NonlinearEstimator.class);
    }

    private static Map<String, Object> inheritedScheme(Offer model, RecordType options, Object json, Object scheme) {
        if (options.parts().stream().noneMatch(option -> option.key().equals(SCHEME))) {
            throw new Located(
                    new InputException(
                            SCHEME,
                            "'" + model.method()
                                    + "' has no reduced form whose errors a scheme could combine: any shocks that it has are part of its equations. Remove this key."));
        }
        if (json instanceof Map<?, ?> keys && keys.get(SCHEME) != null) {
            throw new Located(new InputException(
                    SCHEME, "the model has its own 'identification' too. Remove this key or that one."));
        }
        return Map.of(SCHEME, scheme);
    }

    private BoundStep<Identification<Record>> identification(Object json, boolean withinUnits) {
        direct.ifPresent(DirectLayout::requireNoShocks);
        UnitBinder binder = new UnitBinder(
                units,
                outline,
                known -> new Binder(lease, files, known).bind("identification", List.of(Identification.class), json));
        BoundStep<Identification<Record>> step = withinUnits ? binder.bind(json) : binder.across(Optional.empty());
        outline = new Outline(outline.data(), outline.sample(), step.call(Identification::shocks));
        direct.ifPresent(layout -> layout.requireOneModel(step));
        isBound = true;
        return step;
    }

    /** A set of models cannot be reported without draws from it. */
    private BoundStep<Inference<Record>> defaultInference() {
        return binder().bind("inference", Inference.class, lease.usual(Inference.class), Map.of());
    }

    /** The plan with another inference in place of its own, which the analysis as run still names. */
    public static Plan substituting(Plan plan, Step substitute, Lease lease, FileFinder files) {
        BoundStep<Inference<Record>> inference = new Binder(
                        lease, files, new Outline(plan.data(), Optional.empty(), Optional.empty()))
                .bind("inference", List.of(Inference.class), substitute.keys());
        plan.identification().ifPresent(scheme -> requirePreserved(scheme, inference));
        plan.inference().ifPresent(chooser -> inference.uses().addAll(chooser.uses()));
        return new Plan(
                plan.analysis(),
                plan.seed(),
                plan.outline(),
                plan.modelData(),
                plan.model(),
                plan.identification(),
                Optional.of(inference),
                plan.outputs(),
                plan.exportedDraws());
    }

    static void requireDomain(BoundStep<?> step, Domain domain, Optional<BoundStep<ModelSource<Record>>> model) {
        model.flatMap(source -> source.offer().is(NonlinearEstimator.class)
                        ? domain.notNonlinear().map(reason -> "this is only for linear models: " + reason)
                        : domain.notLinear().map(reason -> "this is only for nonlinear models: " + reason))
                .ifPresent(problem -> {
                    throw new InputException(step.path(), problem);
                });
    }

    private static void requirePreserved(
            BoundStep<Identification<Record>> scheme, BoundStep<Inference<Record>> inference) {
        Set<Feature> preserved = inference.call(Inference::preserves);
        for (Feature feature : scheme.call(Identification::needs)) {
            if (!preserved.contains(feature)) {
                throw new InputException(
                        "inference.method",
                        "'" + scheme.offer().method() + "' identifies shocks from " + feature.description()
                                + ", which the draws of '" + inference.offer().method()
                                + "' do not preserve, so its bands would be invalid. " + feature.advice());
            }
        }
    }
}
