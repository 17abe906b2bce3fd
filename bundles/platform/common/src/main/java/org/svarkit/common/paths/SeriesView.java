package org.svarkit.common.paths;

import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.MeasuredSeries;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.api.result.PathErrors;
import org.svarkit.numerics.linear.Algebra;

/** Lets an output that continues or explains the data see the series themselves, where a model has {@link MeasuredSeries}. */
public final class SeriesView {
    private SeriesView() {}

    private record JointEstimate(LinearModel model) {}

    /** The model whose first variables are the series: the joint one, or else this one. */
    public static LinearModel of(LinearModel model) {
        return model.facet(MeasuredSeries.class)
                .map(series -> series.joint(model).model())
                .orElse(model);
    }

    /** What the output finds in the joint model, without the hidden variables. These must be on an array's first axis. */
    public static Findings of(Subject subject, RunContext context, Function<Subject, Findings> output) {
        LinearModel model = subject.linear();
        MeasuredSeries series = model.facet(MeasuredSeries.class).orElse(null);
        if (series == null) {
            return output.apply(subject);
        }
        MeasuredSeries.Joint joint = series.joint(model);
        Findings found = output.apply(new Subject(
                Optional.of(joint.model()),
                subject.structure()
                        .map(own -> new StructuralModel(
                                joint.model(), own.shocks(), Algebra.times(joint.impact(), own.impact()))),
                Optional.of(context.once(JointEstimate.class, () -> new JointEstimate(of(subject.linearEstimate())))
                        .model()),
                subject.uncertainty()));
        Axis all = new Axis("variable", joint.model().variables());
        for (Map.Entry<String, LabelledArray> entry : found.arrays().entrySet()) {
            if (entry.getValue().axes().get(0).equals(all)) {
                found = found.with(entry.getKey(), leading(entry.getValue(), new Axis("variable", model.variables())));
            }
        }
        return found;
    }

    private static LabelledArray leading(LabelledArray array, Axis variables) {
        Axis[] axes = array.axes().toArray(Axis[]::new);
        int cells = array.size() / axes[0].size() * variables.size();
        axes[0] = variables;
        LabelledArray kept = LabelledArray.adopt(array.cells(0, cells), axes)
                .shownAs(array.display())
                .withBands(array.bands().stream()
                        .map(band -> new Band(
                                band.level(),
                                IntStream.range(0, cells)
                                        .mapToDouble(band::lower)
                                        .toArray(),
                                IntStream.range(0, cells)
                                        .mapToDouble(band::upper)
                                        .toArray()))
                        .toList());
        if (array.errors().orElse(null) instanceof PathErrors.Normal normal) {
            kept = kept.withErrors(new PathErrors.Normal(() -> normal.effects().get().stream()
                    .map(effect -> Arrays.copyOf(effect, cells))
                    .toList()));
        }
        kept = array.measure().isPresent() ? kept.measuring(array.measure().get()) : kept;
        return array.isUncertain() ? kept.uncertain() : kept;
    }
}
