package org.svarkit.engine.draws;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.AppliedScheme;
import org.svarkit.api.method.Identification;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.model.Unit;
import org.svarkit.common.units.OwnErrors;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.units.WithinUnits;
import org.svarkit.numerics.linear.Stacks;

/** Shows an inference method the identification, unit by unit where the model is stacked. */
final class AppliedSchemes {

    private final BoundStep<Identification<Record>> step;
    private final Dataset data;
    private final Evaluator evaluator;
    private final Consumer<StructuralModel> representative;
    private final StructuralModel whole;
    private final List<Part> parts = new ArrayList<>();

    AppliedSchemes(
            BoundStep<Identification<Record>> step,
            Dataset data,
            Evaluator evaluator,
            Consumer<StructuralModel> representative) {
        this.step = step;
        this.data = data;
        this.evaluator = evaluator;
        this.representative = representative;
        this.whole = evaluator.estimate().structural();
    }

    List<AppliedScheme> list() {
        if (step.service() instanceof WithinUnits within) {
            for (WithinUnits.Part unit : within.parts()) {
                parts.add(
                        new Part(Optional.of(unit.unit()), unit.options(), unit.data(), within.ownShocks(whole, unit)));
            }
        } else {
            parts.add(new Part(Optional.empty(), step.options(), data, whole));
        }
        return List.copyOf(parts);
    }

    private Matrix impact(LinearModel model, Function<Part, Matrix> own) {
        Optional<OwnErrors> errors = parts.get(0).unit.flatMap(unit -> OwnErrors.of(model));
        return Stacks.beside(parts.stream()
                .map(part -> errors.map(known -> known.spread(part.unit.orElseThrow(), own.apply(part)))
                        .orElseGet(() -> own.apply(part)))
                .toArray(Matrix[]::new));
    }

    private final class Part implements AppliedScheme {
        private final Optional<Unit> unit;
        private final Record options;
        private final Dataset ownData;
        private final StructuralModel estimate;
        private Matrix chosen;

        Part(Optional<Unit> unit, Record options, Dataset ownData, StructuralModel estimate) {
            this.unit = unit;
            this.options = options;
            this.ownData = ownData;
            this.estimate = estimate;
            this.chosen = estimate.impact();
        }

        @Override
        public Record options() {
            return options;
        }

        @Override
        public Dataset data() {
            return ownData;
        }

        @Override
        public StructuralModel estimate() {
            return estimate;
        }

        @Override
        public LinearModel view(LinearModel model) {
            return unit.map(own -> OwnErrors.of(model).orElseThrow().view(own)).orElse(model);
        }

        @Override
        public double[] statistics(LinearModel model, Matrix impact) {
            return evaluator.atImpact(
                    model, impact(model, part -> part == this ? impact : part.estimate.impact()), "", 0);
        }

        @Override
        public void represent(Matrix impact) {
            chosen = impact;
            representative.accept(new StructuralModel(
                    whole.model(), whole.shocks(), impact(whole.model(), part -> part.chosen), whole.details()));
        }
    }
}
