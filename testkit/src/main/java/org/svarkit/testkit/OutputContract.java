package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.numerics.linear.Algebra;

/** What inference methods and exporters rely on in an output. The step becomes the only one under {@code outputs}. */
public abstract class OutputContract extends MethodContract {
    /** An output that reports nothing has no place in the results. */
    @Test
    public final void reportsNumbers() {
        Findings found = run(data(0)).findings().group("outputs");

        assertTrue(
                found.entries().values().stream()
                        .anyMatch(output -> output instanceof Findings group && !group.isEmpty()),
                "the output reports nothing");
        found.arrays()
                .forEach((path, array) -> assertTrue(
                        array.size() == 0 || Arrays.stream(array.toArray()).anyMatch(Double::isFinite),
                        path + " has no finite number"));
    }

    /** The draw is the model with nine tenths of its slopes, so the setting needs a linear model. */
    @Test
    public final void givesItsUncertainArraysInADrawToo() {
        OneDraw inference = new OneDraw();
        offering(
                Inference.class,
                inference,
                step -> assertDoesNotThrow(
                        () -> run(analysis().inference(step), data(0), 1),
                        "an uncertain array must keep its shape in every draw"));

        for (FittedAnalysis.Statistic statistic : inference.statistics) {
            for (int cell = 0; cell < statistic.estimate().size(); cell++) {
                assertEquals(
                        Double.isFinite(statistic.estimate().value(cell)),
                        Double.isFinite(inference.row[statistic.offset() + cell]),
                        statistic.path() + " is finite in only one of the estimate and a draw");
            }
        }
    }

    @Override
    final Analysis place(Step step, Analysis setting) {
        return setting.outputs(step);
    }

    private static final class OneDraw implements Inference<NoOptions> {
        private List<FittedAnalysis.Statistic> statistics = List.of();
        private double[] row = {};

        @Override
        public Description<NoOptions> description() {
            return new Description<>(NoOptions.class, "Evaluates one other model for a contract test.", "", "");
        }

        @Override
        public Subject.Uncertainty uncertainty(NoOptions options) {
            return Subject.Uncertainty.SAMPLING;
        }

        @Override
        public Set<Feature> preserves(NoOptions options) {
            return Set.of(
                    Feature.COVARIANCE,
                    Feature.SIDE_SERIES,
                    Feature.VOLATILITY,
                    Feature.VOLATILITY_CLUSTERS,
                    Feature.HIGHER_MOMENTS);
        }

        @Override
        public Outcome infer(FittedAnalysis analysis, NoOptions options, RunContext context) {
            LinearModel model = analysis.subject().linear();
            statistics = analysis.statistics();
            row = analysis.evaluate(model.withEstimates(
                    Algebra.scaled(0.9, model.slopes()), model.termCoefficients(), model.covariance()));
            return new Outcome(Findings.EMPTY, Findings.EMPTY);
        }
    }
}
