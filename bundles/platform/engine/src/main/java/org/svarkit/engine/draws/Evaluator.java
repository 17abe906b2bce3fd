package org.svarkit.engine.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Sampler;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.StepContext;

/** Takes the model of a draw through the identification and the outputs, and lays their statistics out as one row. */
public final class Evaluator {
    private static final String IDENTIFICATION = "identification";

    private final Subject estimate;
    private final Optional<Identifier> identifier;
    private final List<FittedAnalysis.Statistic> statistics = new ArrayList<>();
    private final List<Place> identified;
    private final List<Source> outputs = new ArrayList<>();
    private int width;

    /** Where an array of a step's findings goes in the row. */
    private record Place(String path, int offset, int size) {}

    private record Source(String name, BoundStep<Output<Record>> step, StepContext context, List<Place> places) {}

    public Evaluator(Subject estimate, Optional<Identifier> identifier, Findings identification) {
        this.estimate = estimate;
        this.identifier = identifier;
        this.identified = place(IDENTIFICATION, identification);
    }

    /** Adds an output with its findings for the estimate. One that wants no bands is not computed again. */
    public void add(String name, BoundStep<Output<Record>> step, StepContext context, Findings findings) {
        List<Place> places = place("outputs/" + name, findings);
        if (!places.isEmpty()) {
            outputs.add(new Source(name, step, context, places));
        }
    }

    private List<Place> place(String prefix, Findings findings) {
        List<Place> places = new ArrayList<>();
        findings.arrays().forEach((path, array) -> {
            if (array.isUncertain()) {
                places.add(new Place(path, width, array.size()));
                statistics.add(new FittedAnalysis.Statistic(prefix + "/" + path, array, width));
                width = Math.addExact(width, array.size());
            }
        });
        return places;
    }

    /** The names of the outputs that are computed in each draw. */
    public List<String> outputs() {
        return outputs.stream().map(Source::name).toList();
    }

    Subject estimate() {
        return estimate;
    }

    List<FittedAnalysis.Statistic> statistics() {
        return List.copyOf(statistics);
    }

    int width() {
        return width;
    }

    double[] evaluate(Model model, String stage, int stream) {
        double[] row = new double[width];
        evaluate(model, stage, stream, row, 0);
        return row;
    }

    Optional<Identifier> identifier() {
        return identifier;
    }

    boolean findsSets() {
        return identifier.isPresent() && identifier.get().findsSets();
    }

    IdentifiedSet search(Model model, String stage, int stream) {
        return identifier
                .orElseThrow()
                .search(model, stage, stream, estimate.structure().orElseThrow());
    }

    /** All models of a set share the outputs' random streams, so that future errors are not taken for a part of the set. */
    Optional<Extremes> extremes(Model model, String stage, int stream, int models, int patience) {
        if (!findsSets() || !(model instanceof LinearModel linear)) {
            return Optional.empty();
        }
        StructuralModel example = estimate.structure().orElseThrow();
        // What a scheme reports of its own draws is no function of the impact.
        Findings details = example.details().arrays().entrySet().stream()
                .reduce(
                        Findings.EMPTY,
                        (all, named) -> all.with(named.getKey(), missing(named.getValue())),
                        Findings::withAll);
        Function<Matrix, double[]> ofImpact = impact -> {
            double[] row = new double[width];
            evaluate(
                    model,
                    Optional.of(new StructuralModel(linear, example.shocks(), impact, details)),
                    stage,
                    stream,
                    row,
                    0);
            return row;
        };
        return identifier
                .orElseThrow()
                .extremes(linear, new Extremes.Request(ofImpact, models, patience), stage, stream, example);
    }

    private static LabelledArray missing(LabelledArray array) {
        double[] values = new double[array.size()];
        Arrays.fill(values, Double.NaN);
        return array.withValues(values);
    }

    Sampler.Batch admissible(Model model, String stage, int batch, int stream) {
        if (!findsSets()) {
            return new Sampler.Batch(List.of(evaluate(model, stage, stream)), width, 1);
        }
        IdentifiedSet set = search(model, stage + "/" + batch, stream);
        List<double[]> rows = new ArrayList<>();
        for (IdentifiedSet.Member member : set.members()) {
            double[] row = new double[width];
            evaluate(model, Optional.of(member.model()), stage, stream, row, 0);
            rows.add(row);
        }
        return new Sampler.Batch(rows, width, set.tried());
    }

    void evaluate(Model model, String stage, int stream, double[] rows, int offset) {
        evaluate(
                model,
                identifier.map(scheme -> scheme.identifyDraw(
                        model, stage, stream, estimate.structure().orElseThrow())),
                stage,
                stream,
                rows,
                offset);
    }

    void evaluate(
            Model model, Optional<StructuralModel> structure, String stage, int stream, double[] rows, int offset) {
        structure.ifPresent(found -> copy(
                Identifier.drawFindings(found),
                identified,
                identifier.orElseThrow().offer(),
                rows,
                offset));
        Subject subject = new Subject(
                Optional.of(structure.<Model>map(StructuralModel::model).orElse(model)),
                structure,
                estimate.estimate(),
                estimate.uncertainty());
        for (Source source : outputs) {
            StepContext context = source.context().forDraw(stage, stream, estimate.structure());
            copy(
                    source.step().call((output, options) -> output.compute(subject, options, context)),
                    source.places(),
                    source.step().offer(),
                    rows,
                    offset);
        }
    }

    private static void copy(Findings findings, List<Place> places, Offer offer, double[] rows, int offset) {
        for (Place place : places) {
            if (!(findings.find(place.path()).orElse(null) instanceof LabelledArray array)
                    || array.size() != place.size()) {
                throw offer.fault(
                        "in a draw its array '" + place.path()
                                + "' is missing or has another shape than in the estimate.",
                        null);
            }
            array.copyTo(rows, offset + place.offset());
        }
    }
}
