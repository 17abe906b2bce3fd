package org.svarkit.common.paths;

import java.util.Arrays;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.MeasuredSeries;
import org.svarkit.api.model.PanelSeries;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.ArrayDraws;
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

    private record Leading(ArrayDraws paths, int cells) implements ArrayDraws {
        @Override
        public int count() {
            return paths.count();
        }

        @Override
        public double[] draw(int index) {
            return Arrays.copyOf(paths.draw(index), cells);
        }
    }

    /** The model whose first variables are the series: the joint one, or else this one. */
    public static LinearModel of(LinearModel model) {
        return model.facet(MeasuredSeries.class)
                .map(series -> series.joint(model).model())
                .orElse(model);
    }

    /** Empty if the model's variables are all the series wanted. */
    static Optional<MeasuredSeries.Joint> joint(LinearModel model, Collection<String> wanted) {
        List<String> more = beyond(model, wanted);
        return more.isEmpty()
                ? model.facet(MeasuredSeries.class).map(series -> series.joint(model))
                : model.facet(PanelSeries.class).map(panel -> panel.joint(model, more));
    }

    private static List<String> beyond(LinearModel model, Collection<String> wanted) {
        List<String> observed = model.sample().observed();
        return model.facet(PanelSeries.class).isEmpty()
                ? List.of()
                : observed.subList(model.size(), observed.size()).stream()
                        .filter(wanted::contains)
                        .toList();
    }

    /** The series that the user asked to see, or else the usual ones, with those that derived series are formed from. */
    private static Set<String> wanted(RunContext context, List<String> usual) {
        Set<String> wanted = new HashSet<>(context.shownSeries().orElse(usual));
        context.data().derived().stream()
                .filter(series -> context.shownSeries()
                        .map(names -> names.contains(series.name()))
                        .orElse(true))
                .forEach(series -> wanted.addAll(series.inputs()));
        return wanted;
    }

    /** What the output finds in the joint model, without the hidden variables. These must be on an array's first axis. */
    public static Findings of(Subject subject, RunContext context, Function<Subject, Findings> output) {
        return of(subject, List.of(), context, output);
    }

    /** @param usual the series of a factor model's panel to add unless the user chooses */
    public static Findings of(
            Subject subject, List<String> usual, RunContext context, Function<Subject, Findings> output) {
        LinearModel model = subject.linear();
        if (model.facet(MeasuredSeries.class).isEmpty()
                && model.facet(PanelSeries.class).isEmpty()) {
            return output.apply(subject);
        }
        Set<String> wanted = wanted(context, usual);
        MeasuredSeries.Joint joint = joint(model, wanted).orElse(null);
        if (joint == null) {
            return output.apply(subject);
        }
        Axis shown = new Axis(
                "variable",
                joint.model()
                        .variables()
                        .subList(0, model.size() + beyond(model, wanted).size()));
        Findings found = output.apply(new Subject(
                Optional.of(joint.model()),
                subject.structure()
                        .map(own -> new StructuralModel(
                                joint.model(), own.shocks(), Algebra.times(joint.impact(), own.impact()))),
                Optional.of(context.once(
                                JointEstimate.class,
                                () -> new JointEstimate(joint(subject.linearEstimate(), wanted)
                                        .orElseThrow()
                                        .model()))
                        .model()),
                subject.uncertainty()));
        Axis all = new Axis("variable", joint.model().variables());
        for (Map.Entry<String, LabelledArray> entry : found.arrays().entrySet()) {
            if (entry.getValue().axes().get(0).equals(all)) {
                found = found.with(entry.getKey(), leading(entry.getValue(), shown));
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
            kept = kept.withErrors(new PathErrors.Normal(
                    () -> normal.effects().get().stream()
                            .map(effect -> Arrays.copyOf(effect, cells))
                            .toList(),
                    normal.earlier()));
        }
        if (array.errors().orElse(null) instanceof PathErrors.Drawn drawn) {
            kept = kept.withErrors(drawn);
        }
        if (array.errors().orElse(null) instanceof PathErrors.Simulated simulated) {
            kept = kept.withErrors(new PathErrors.Simulated(new Leading(simulated.paths(), cells)));
        }
        kept = array.measure().isPresent() ? kept.measuring(array.measure().get()) : kept;
        return array.isUncertain() ? kept.uncertain() : kept;
    }
}
