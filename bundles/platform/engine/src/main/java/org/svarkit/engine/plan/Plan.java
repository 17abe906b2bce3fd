package org.svarkit.engine.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.ModelSource;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.run.Analysis;

/**
 * An analysis with every step bound and checked.
 *
 * @param analysis with every default filled in
 * @param modelData the data with the span that the estimator reads as their sample, which may be longer than the model's
 * @param outputs by name
 * @param exportedDraws the paths of the arrays whose draws an exporter needs
 */
public record Plan(
        Analysis analysis,
        long seed,
        Outline outline,
        Dataset modelData,
        Optional<BoundStep<ModelSource<Record>>> model,
        Optional<BoundStep<Identification<Record>>> identification,
        Optional<BoundStep<Inference<Record>>> inference,
        Map<String, BoundStep<Output<Record>>> outputs,
        List<String> exportedDraws) {

    public Dataset data() {
        return outline.data();
    }

    /** The features of the data that the identification rests on. */
    public Set<Feature> needs() {
        return identification.map(step -> step.call(Identification::needs)).orElse(Set.of());
    }

    /** The inference, and the outputs that see the model. */
    public Stream<BoundStep<?>> readers() {
        return Stream.concat(
                inference.stream(),
                outputs.values().stream().filter(output -> output.call(Output::needs) != Output.Needs.DATA));
    }

    public List<BoundStep<?>> steps() {
        List<BoundStep<?>> steps = new ArrayList<>();
        model.ifPresent(steps::add);
        identification.ifPresent(steps::add);
        inference.ifPresent(steps::add);
        steps.addAll(outputs.values());
        return steps;
    }
}
