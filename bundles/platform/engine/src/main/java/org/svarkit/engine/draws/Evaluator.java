package org.svarkit.engine.draws;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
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
import org.svarkit.engine.plan.Located;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.StepContext;

/** Takes the model of a draw through the identification and the outputs, and lays their statistics out as one row. */
public final class Evaluator {
    private static final String IDENTIFICATION = "identification";

    private final Subject estimate;
    private final Optional<Identifier> identifier;
    private final List<FittedAnalysis.Statistic> statistics = new ArrayList<>();
    private final List<Place> identified;
    private final Findings missingDetails;
    private final List<Source> outputs = new ArrayList<>();
    private final List<Extra> extras = new ArrayList<>();
    private int width;

    private record Extra(Place place, BiFunction<Model, Optional<StructuralModel>, Optional<Object>> finder) {}

    /** Where an array of a step's findings goes in the row. */
    private record Place(String path, int offset, int size) {}

    private record Source(String name, BoundStep<Output<Record>> step, StepContext context, List<Place> places) {}

    public Evaluator(Subject estimate, Optional<Identifier> identifier, Findings identification) {
        this.estimate = estimate;
        this.identifier = identifier;
        this.identified = place(IDENTIFICATION, identification);
        this.missingDetails = estimate.structure().stream()
                .flatMap(structure -> structure.details().arrays().entrySet().stream())
                .reduce(
                        Findings.EMPTY,
                        (all, named) -> all.with(named.getKey(), missing(named.getValue())),
                        Findings::withAll);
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
                statistics.add(new FittedAnalysis.Statistic(
                        prefix + "/" + path,
                        array,
                        width,
                        findings.find(path + "_standard_error")
                                .filter(LabelledArray.class::isInstance)
                                .map(LabelledArray.class::cast)));
                width = Math.addExact(width, array.size());
            }
        });
        return places;
    }

    /**
     * Adds an array that wants no bands, for the sake of its draws.
     *
     * @param finder gives the array of a draw
     */
    public void addExtra(
            String path,
            LabelledArray atEstimate,
            BiFunction<Model, Optional<StructuralModel>, Optional<Object>> finder) {
        extras.add(new Extra(new Place(path, width, atEstimate.size()), finder));
        statistics.add(new FittedAnalysis.Statistic(path, atEstimate, width));
        width = Math.addExact(width, atEstimate.size());
    }

    /** The names of the outputs that are computed in each draw. */
    public List<String> outputs() {
        return outputs.stream().map(Source::name).toList();
    }

    Subject estimate() {
        return estimate;
    }

    public List<FittedAnalysis.Statistic> statistics() {
        return List.copyOf(statistics);
    }

    int width() {
        return width;
    }

    /** @throws NoSolutionException if the model has no admissible shocks */
    double[] evaluate(Model model, String stage, int stream) {
        Optional<StructuralModel> structure = identifier
                .map(scheme ->
                        scheme.inDraw(model, stage, stream, estimate.structure().orElseThrow()))
                .map(found -> found.members().stream()
                        .findFirst()
                        .orElseThrow(() -> new NoSolutionException("No model meets the restrictions."))
                        .model());
        return row(model, structure, stage, stream);
    }

    private double[] row(Model model, Optional<StructuralModel> structure, String stage, int stream) {
        double[] row = new double[width];
        evaluate(model, structure, stage, stream, row, 0);
        return row;
    }

    /** The statistics of shocks that no scheme has reported on: what it says of its own draws is no function of the impact. */
    double[] atImpact(LinearModel model, Matrix impact, String stage, int stream) {
        StructuralModel example = estimate.structure().orElseThrow();
        return row(
                model,
                Optional.of(new StructuralModel(model, example.shocks(), impact, missingDetails)),
                stage,
                stream);
    }

    Optional<Identifier> identifier() {
        return identifier;
    }

    /** The structural models of a draw; empty if the analysis has no identification. */
    Optional<IdentifiedSet> identify(Model model, String stage, int stream) {
        return identifier.map(scheme ->
                scheme.inDraw(model, stage, stream, estimate.structure().orElseThrow()));
    }

    /** All models of a set share the outputs' random streams, so that future errors are not taken for a part of the set. */
    Optional<Extremes> extremes(Model model, String stage, int stream, int models, int patience) {
        if (!(model instanceof LinearModel linear)) {
            return Optional.empty();
        }
        Extremes.Request request =
                new Extremes.Request(impact -> atImpact(linear, impact, stage, stream), models, patience);
        return identifier.flatMap(scheme -> scheme.extremes(
                linear, request, stage, stream, estimate.structure().orElseThrow()));
    }

    private static LabelledArray missing(LabelledArray array) {
        double[] values = new double[array.size()];
        Arrays.fill(values, Double.NaN);
        return array.withValues(values);
    }

    Sampler.Batch admissible(Model model, String stage, int batch, int stream) {
        return identifier
                .map(scheme -> scheme.inBatch(
                        model, stage, batch, stream, estimate.structure().orElseThrow()))
                .map(set -> new Sampler.Batch(
                        set.members().stream()
                                .map(member -> row(model, Optional.of(member.model()), stage, stream))
                                .toList(),
                        width,
                        set.tried()))
                .orElseGet(() -> new Sampler.Batch(List.of(evaluate(model, stage, stream)), width, 1));
    }

    void evaluate(
            Model model, Optional<StructuralModel> structure, String stage, int stream, double[] rows, int offset) {
        structure.ifPresent(found -> copy(
                Identifier.drawFindings(found),
                identified,
                identifier.orElseThrow().offer(),
                rows,
                offset));
        Subject subject = Subject.of(Optional.of(model), structure, estimate.estimate(), estimate.uncertainty());
        for (Extra extra : extras) {
            if (!(extra.finder().apply(model, structure).orElse(null) instanceof LabelledArray array)
                    || array.size() != extra.place().size()) {
                throw new Located(new InputException(
                        "exports.arrays",
                        "'" + extra.place().path()
                                + "' is not part of every draw, or not in the same shape. Leave it out."));
            }
            array.copyTo(rows, offset + extra.place().offset());
        }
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
