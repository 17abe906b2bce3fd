package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.random.RandomGenerator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.svarkit.api.Matrix;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.Estimator;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Inference;
import org.svarkit.api.method.Method;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Option;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Band;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.fixtures.Probe;
import org.svarkit.fixtures.Product;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

/** Each clause of the contracts catches its fault. This is the first bundle whose tests have the default setting. */
class BrokenMethodsTest {
    private static final String STEP = "{\"method\": \"broken\"}";
    private static final Description<NoOptions> SOUND =
            new Description<>(NoOptions.class, "Has a fault.", "A test", STEP);

    private final EstimatorContract estimator = new EstimatorContract() {
        @Override
        protected String step() {
            return STEP;
        }
    };
    private final OutputContract output = new OutputContract() {
        @Override
        protected String step() {
            return STEP;
        }
    };
    private final InferenceContract inference = new InferenceContract() {
        @Override
        protected String step() {
            return STEP;
        }
    };

    @Test
    void ofEstimators() {
        assertCaught(
                Estimator.class,
                fitting(model -> model.withEstimates(
                        model.slopes(), model.termCoefficients(), Matrix.of(3, 3, (i, j) -> i == j ? 1 : 0.1 * i))),
                estimator::hasFiniteCoefficientsAndAPositiveDefiniteCovariance,
                "not symmetric");
        assertCaught(
                Estimator.class,
                fitting(model -> shrunk(model).with(Refit.class, sample -> model)),
                estimator::aRefitToItsOwnSampleReproducesTheEstimate,
                "another estimator");
        assertCaught(
                Estimator.class,
                fitting(model -> model.with(Refit.class, new Refit() {
                    @Override
                    public LinearModel fit(Sample sample) {
                        return leastSquares(sample);
                    }

                    @Override
                    public Batch batch(LinearModel generator) {
                        return resamples -> Collections.nCopies(resamples.size(), () -> generator);
                    }
                })),
                estimator::aBatchGivesTheModelsOfSingleRefits,
                "the batch differs");
        assertCaught(
                Estimator.class,
                fitting(model -> model.withEstimates(model.slopes(), model.termCoefficients(), Matrix.identity(3))),
                estimator::followsTheUnitsOfTheSeriesUnlessItDeclaresOtherwise,
                "rescaling");
        assertCaught(
                Estimator.class,
                new Fitter(data -> {
                    throw new ArrayIndexOutOfBoundsException();
                }),
                estimator::doesNotCrashOnTwoDates,
                "InputException");
    }

    @Test
    void ofOutputs() {
        RandomGenerator own = new SplittableRandom(1);
        assertCaught(
                Output.class,
                reporting(context -> new double[] {own.nextDouble()}),
                output::isDeterministicOnAnyNumberOfThreads,
                "keep no state");
        assertCaught(
                Output.class,
                reporting(context -> new double[] {Double.NaN}),
                output::reportsNumbers,
                "no finite number");
        assertCaught(
                Output.class,
                reporting(context -> new double[context.isDraw() ? 2 : 1]),
                output::givesItsUncertainArraysInADrawToo,
                "keep its shape");
        assertCaught(
                Output.class,
                reporting(context -> new double[] {context.isDraw() ? Double.NaN : 1}),
                output::givesItsUncertainArraysInADrawToo,
                "a draw");
    }

    @Test
    void ofOptions() {
        assertCaught(Output.class, new Counting(), output::describesItselfWithAnExampleOfItsOwnOptions, "not options");
        assertCaught(Output.class, new Counting(), output::theAnalysisInTheResultsRepeatsThem, "must stay as they are");
    }

    @Test
    void ofInferenceMethods() {
        assertCaught(Inference.class, new FixedWidths(-1, -2), inference::bandsAreOrderedAndNested, "lower end");
        assertCaught(Inference.class, new FixedWidths(2, 1), inference::bandsAreOrderedAndNested, "does not hold");
        assertCaught(Inference.class, new FixedWidths(1, 2), inference::bandsWidenInAShorterSample, "total width");
        assertCaught(
                Inference.class,
                new FixedWidths(1, 2),
                inference::bandsFollowTheUnitsOfTheSeriesUnlessItDeclaresOtherwise,
                "rescaling");
    }

    private static <S extends Method<?>> void assertCaught(Class<S> kind, S method, Executable clause, String phrase) {
        Product.with(kind, "broken", method, () -> {
            String message = assertThrows(AssertionError.class, clause).getMessage();
            assertTrue(message.contains(phrase), message);
        });
    }

    private static LinearModel leastSquares(Sample sample) {
        return LagRegression.of(sample, 1).model(sample.fittedRows());
    }

    private static LinearModel shrunk(LinearModel model) {
        return model.withEstimates(Algebra.scaled(0.99, model.slopes()), model.termCoefficients(), model.covariance());
    }

    private static Fitter fitting(UnaryOperator<LinearModel> fault) {
        Design design = new Design(List.of("y1", "y2", "y3"), List.of(Deterministic.CONSTANT), List.of(), 0);
        return new Fitter(data -> fault.apply(leastSquares(design.sample(data, 1))));
    }

    private static Probe reporting(Function<RunContext, double[]> numbers) {
        return new Probe(Output.Needs.MODEL, (subject, context) -> {
            double[] values = numbers.apply(context);
            return Findings.of(
                    "numbers",
                    LabelledArray.of(values, Axis.range("entry", 1, values.length))
                            .uncertain());
        });
    }

    private record Fitter(Function<Dataset, LinearModel> fit) implements Estimator<NoOptions> {
        @Override
        public Description<NoOptions> description() {
            return SOUND;
        }

        @Override
        public LinearModel estimate(Dataset data, NoOptions options, RunContext context) {
            return fit.apply(data);
        }
    }

    /** Its example is out of date, and it raises its option each time that it completes it. */
    public static final class Counting implements Output<Counting.Options> {
        public record Options(
                @Option(value = "A count.", byDefault = "0") int count) {}

        @Override
        public Description<Options> description() {
            return new Description<>(Options.class, "Counts.", "A test", "{\"method\": \"broken\", \"number\": 1}");
        }

        @Override
        public Options complete(Options options, Outline outline) {
            return new Options(options.count() + 1);
        }

        @Override
        public Needs needs(Options options) {
            return Needs.DATA;
        }

        @Override
        public Findings compute(Subject subject, Options options, RunContext context) {
            return Findings.EMPTY.with("count", options.count());
        }
    }

    private record FixedWidths(double inner, double outer) implements Inference<NoOptions> {
        @Override
        public Description<NoOptions> description() {
            return SOUND;
        }

        @Override
        public Subject.Uncertainty uncertainty(NoOptions options) {
            return Subject.Uncertainty.SAMPLING;
        }

        @Override
        public Set<Feature> preserves(NoOptions options) {
            return Set.of(Feature.COVARIANCE);
        }

        @Override
        public Outcome infer(FittedAnalysis analysis, NoOptions options, RunContext context) {
            Findings arrays = Findings.EMPTY;
            for (FittedAnalysis.Statistic statistic : analysis.statistics()) {
                LabelledArray estimate = statistic.estimate();
                arrays = arrays.with(
                        statistic.path(),
                        estimate.withBands(List.of(band(0.68, estimate, inner), band(0.9, estimate, outer))));
            }
            return new Outcome(Findings.EMPTY, arrays);
        }

        private static Band band(double level, LabelledArray estimate, double half) {
            return new Band(
                    level,
                    Arrays.stream(estimate.toArray()).map(value -> value - half).toArray(),
                    Arrays.stream(estimate.toArray()).map(value -> value + half).toArray());
        }
    }
}
