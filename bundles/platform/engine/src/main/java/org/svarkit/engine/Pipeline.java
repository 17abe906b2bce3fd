package org.svarkit.engine;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.Provenance;
import org.svarkit.api.result.Results;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Reading;
import org.svarkit.engine.data.DataLoader;
import org.svarkit.engine.data.DerivedParser;
import org.svarkit.engine.draws.DrawBudget;
import org.svarkit.engine.draws.Identifier;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.plan.Plan;
import org.svarkit.engine.plan.Planner;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.Run;
import org.svarkit.engine.run.StepContext;
import org.svarkit.numerics.dynamics.Shocks;

/** One run of an analysis: data, model, identification, outputs, inference. It names no method. */
final class Pipeline {
    /** What the report draws of one array. */
    private static final int MOST_POINTS = 150_000;

    private final Run run;

    private final Steps cache;
    private Plan plan;
    private Optional<StructuralModel> reported = Optional.empty();

    /** A step's value and findings. Later steps depend on its token, which is new each time it is computed. */
    private record Computed<T>(T value, Findings findings, Object token) {
        Computed(T value, Findings findings) {
            this(value, findings, new Object());
        }
    }

    Pipeline(Run run, Steps cache) {
        this.run = run;
        this.cache = cache;
        DataLoader.Loaded loaded = new DataLoader(run, cache.tables(run))
                .load(run.keys().data(), run.request().data());
        plan = new Planner(
                        run.lease(),
                        run.files(),
                        DerivedParser.withFormulas(run, loaded.data()),
                        outline -> DerivedParser.parse(run, outline))
                .plan(run.keys(), loaded.keys());
        plan.model().ifPresent(run::estimates);
        run.readsWith(keys -> new DataLoader(run, cache.tables(run))
                .load(Optional.of(keys), Optional.empty())
                .data());
        run.uses(run.dataMethods());
        run.uses(uses());
    }

    static Reading inspect(Run run) {
        Dataset data = new DataLoader(run, DataLoader.Tables.NONE)
                .load(run.keys().data(), run.request().data())
                .data();
        return new Reading(
                data,
                run.dataMethods().stream().map(Offer::method).sorted().toList(),
                run.warnings().merged());
    }

    Run run() {
        return run;
    }

    Analysis analysis() {
        return plan.analysis();
    }

    /** About how many numbers the outputs will hold. */
    double size() {
        return plan.outputs().values().stream().mapToDouble(this::size).sum();
    }

    /** An output that cannot tell is taken to have a path over its horizon. */
    private double size(BoundStep<Output<Record>> step) {
        long told = step.call((output, options) -> output.size(options, plan.outline()));
        return told == 0 && step.toJson().get("horizon") instanceof Number horizon ? horizon.doubleValue() : told;
    }

    /** Refuses what cannot fit, as far as that shows before estimating. */
    void requireRoom() {
        boolean hasReport =
                run.request().isExported() && run.keys().presentation().defaultExports();
        run.allowance()
                .require(
                        size(),
                        hasReport
                                ? plan.outputs().values().stream()
                                        .mapToDouble(step -> Math.min(MOST_POINTS, size(step)))
                                        .sum()
                                : 0);
        plan.inference()
                .ifPresent(step -> step.call((method, options) -> {
                    if (step.toJson().get("draws") instanceof Number draws) {
                        DrawBudget.requireMemory(draws.intValue(), run);
                    }
                    return method;
                }));
    }

    Set<Offer> uses() {
        return plan.steps().stream().flatMap(step -> step.uses().stream()).collect(Collectors.toSet());
    }

    /** After the run, the shocks of the model that it reports, [shock, date]. */
    Optional<LabelledArray> shocks() {
        return reported.map(structure -> LabelledArray.of(
                Shocks.of(structure).transpose(),
                new Axis("shock", structure.shocks()),
                Axis.dates(structure.model().sample().fittedDates())));
    }

    Results execute() {
        return run.closing(this::compute);
    }

    private Results compute() {
        cache.startRun();
        Optional<Computed<Model>> model = plan.model()
                .map(step -> cached(
                        "model",
                        List.of(step),
                        List.of(
                                plan.modelData(),
                                run.files().checksums().toString(),
                                // A model that identifies its own shocks may restrict derived series.
                                step.toJson().containsKey("identification")
                                        ? plan.data().derived()
                                        : List.of()),
                        () -> estimate(step)));
        model.ifPresent(fitted -> Duties.check(fitted.value(), plan.identification().stream(), plan, run));
        Optional<Identifier> identifier =
                plan.identification().map(step -> Identifier.of(step, run.context(step, plan.data())));
        Optional<Computed<StructuralModel>> structure = identifier.map(scheme -> cached(
                "identification",
                List.of(plan.identification().orElseThrow()),
                // What a search learns at the estimate serves its draws, so it is never reused.
                List.of(
                        scheme.isProvisional()
                                ? new Object()
                                : model.orElseThrow().token(),
                        plan.data().derived()),
                () -> {
                    StructuralModel found = scheme.identify(model.orElseThrow().value());
                    return new Computed<>(found, scheme.findings(found));
                }));
        Optional<Model> estimate = model.map(Computed::value);
        Function<Subject.Uncertainty, Subject> seen =
                uncertainty -> Subject.of(estimate, structure.map(Computed::value), estimate, uncertainty);
        Findings choice = substituteInference(seen.apply(Subject.Uncertainty.NONE));
        estimate.ifPresent(fitted -> Duties.check(fitted, plan.readers(), plan, run));
        Subject subject = seen.apply(
                plan.inference().map(step -> step.call(Inference::uncertainty)).orElse(Subject.Uncertainty.NONE));
        Findings identified = structure.map(Computed::findings).orElse(Findings.EMPTY);
        List<BoundStep<?>> last = new ArrayList<>(plan.outputs().values());
        plan.inference().ifPresent(last::add);
        List<Object> inputs = List.of(
                plan.data(),
                plan.analysis().get("outputs"),
                plan.exportedDraws(),
                model.map(Computed::token),
                structure.map(Computed::token));
        Reporting.Report rest = cache.get(
                "outputs",
                Reporting.Report.class,
                run,
                last,
                inputs,
                () -> new Reporting(run, plan, identifier).report(subject, identified, choice));
        reported = rest.structure();

        Findings findings = model.map(fitted -> Findings.EMPTY.with(
                        "model", fitted.findings().withAll(ModelReport.ofData(fitted.value(), plan.data()))))
                .orElse(Findings.EMPTY);
        findings = findings.withAll(rest.findings())
                .mapArrays((path, array) ->
                        Optional.of(Optional.ofNullable(rest.draws().get(path))
                                // An output that reweights its draws has put its own in place.
                                .map(draws -> array.withDraws(array.draws().orElse(draws)))
                                .orElse(array)));
        return new Results(plan.analysis(), provenance(), run.warnings().merged(), findings);
    }

    /** Puts into the plan the inference that the named one chooses, if it does, and returns that choice. */
    private Findings substituteInference(Subject estimate) {
        Optional<Inference.Substitute> substitute = plan.inference()
                .flatMap(step -> step.call((method, options) -> method.substitute(estimate, plan.needs(), options)));
        if (substitute.isEmpty()) {
            return Findings.EMPTY;
        }
        Set<String> own = plan.inference().orElseThrow().toJson().keySet();
        String further = substitute.get().step().keys().entrySet().stream()
                .filter(option -> !own.contains(option.getKey()) && option.getValue() instanceof String)
                .map(option -> " with " + option.getKey() + ": " + option.getValue())
                .collect(Collectors.joining());
        plan = Planner.substituting(plan, substitute.get().step(), run.lease(), run.files());
        run.uses(uses());
        return Findings.EMPTY
                .with("chosen", plan.inference().orElseThrow().offer().method() + further)
                .with("reason", substitute.get().reason());
    }

    @SuppressWarnings("unchecked") // each name always caches the same type
    private <T> Computed<T> cached(
            String name, List<BoundStep<?>> steps, List<Object> inputs, Supplier<Computed<T>> compute) {
        return cache.get(name, Computed.class, run, steps, inputs, compute::get);
    }

    private Computed<Model> estimate(BoundStep<ModelSource<Record>> step) {
        StepContext context = run.context(step, plan.data());
        Model model = step.call((estimator, options) -> estimator.estimate(plan.modelData(), options, context));
        if (model instanceof LinearModel linear
                && !(linear.slopes().isFinite()
                        && linear.termCoefficients().isFinite()
                        && linear.covariance().isFinite())) {
            throw step.offer().fault("its estimates are not finite.", null);
        }
        return new Computed<>(model, step.call((estimator, options) -> ModelReport.of(model, context)));
    }

    Provenance provenance() {
        Map<String, String> bundles = new TreeMap<>();
        List<Provenance.Citation> methods = new ArrayList<>();
        BiConsumer<String, Set<Offer>> cite = (step, offers) -> offers.stream()
                .sorted(Comparator.comparing(Offer::kind).thenComparing(Offer::method))
                .forEach(offer -> {
                    Description<?> description = run.lease().service(offer).description();
                    bundles.put(offer.provider(), offer.version());
                    methods.add(new Provenance.Citation(
                            step, offer.method(), offer.provider(), description.summary(), description.source()));
                });
        cite.accept("data", run.dataMethods());
        plan.steps().forEach(step -> cite.accept(step.path(), step.uses()));
        return new Provenance(run.lease().version(), bundles, run.files().checksums(), methods);
    }
}
