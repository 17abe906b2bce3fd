package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.MethodException;
import org.svarkit.api.SvarException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Description;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.method.Output;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.method.Subject;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Refit;
import org.svarkit.api.model.Resample;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Analysis;
import org.svarkit.api.run.Step;
import org.svarkit.numerics.linear.Cholesky;

/** What schemes, bootstraps and outputs rely on in an estimator of a linear model. The step is that of {@code model}. */
public abstract class EstimatorContract extends MethodContract {
    private static final double TOLERANCE = 1e-6;

    /** By default the model stands alone. */
    @Override
    protected String setting() {
        return "{\"format\": 1, \"outputs\": []}";
    }

    /** Whether rescaling a series only rescales its coefficients. A prior or a penalty in fixed units breaks that. */
    protected boolean isInvariantToUnits() {
        return true;
    }

    /** The fitted model, for a test of the estimator's own formula. */
    protected final LinearModel model(Dataset data) {
        List<LinearModel> models = new ArrayList<>();
        withModel(data, models::add);
        return models.get(0);
    }

    /** Every scheme starts from a factor of the covariance. */
    @Test
    public final void hasFiniteCoefficientsAndAPositiveDefiniteCovariance() {
        LinearModel model = model(data(0));
        Matrix covariance = model.covariance();

        assertTrue(model.slopes().isFinite() && model.termCoefficients().isFinite(), "a coefficient is not finite");
        assertClose(
                covariance,
                Matrix.of(model.size(), model.size(), (i, j) -> covariance.get(j, i)),
                "the covariance is not symmetric");
        assertDoesNotThrow(() -> Cholesky.ofResiduals(covariance), "the covariance is not positive definite");
    }

    /** Otherwise a bootstrap would give the bands of another estimator. */
    @Test
    public final void aRefitToItsOwnSampleReproducesTheEstimate() {
        withModel(
                data(0),
                model -> model.facet(Refit.class)
                        .ifPresent(refit ->
                                assertSameModel(model, refit.fit(model.sample()), "the refit is another estimator")));
    }

    /** A batch may be faster, but not different. */
    @Test
    public final void aBatchGivesTheModelsOfSingleRefits() {
        withModel(
                data(0),
                model -> model.facet(Refit.class).ifPresent(refit -> {
                    int dates = model.sample().fittedRows();
                    List<Resample> resamples = IntStream.range(0, 3)
                            .mapToObj(seed -> Resample.ofRows(
                                    model.sample().initialValues(),
                                    model.rawResiduals(),
                                    new SplittableRandom(seed)
                                            .ints(dates, 0, dates)
                                            .toArray()))
                            .toList();
                    List<Supplier<LinearModel>> batch = refit.batch(model).replicate(resamples);
                    for (int i = 0; i < resamples.size(); i++) {
                        assertSameModel(
                                refit.fit(model.simulate(resamples.get(i))),
                                batch.get(i).get(),
                                "the batch differs from the refit");
                    }
                }));
    }

    /** Skipped unless {@link #isInvariantToUnits}. */
    @Test
    public final void followsTheUnitsOfTheSeriesUnlessItDeclaresOtherwise() {
        if (!isInvariantToUnits()) {
            return;
        }
        LinearModel model = model(data(0));
        int size = model.size();
        double[] units = IntStream.range(0, size)
                .mapToDouble(i -> Math.pow(100, i % 3 - 1))
                .toArray();
        LinearModel rescaled = model(ContractData.rescaled(data(0), model.variables(), units));

        assertClose(
                model.covariance(),
                Matrix.of(size, size, (i, j) -> rescaled.covariance().get(i, j) / (units[i] * units[j])),
                "rescaling the series changes the correlations or the relative variances");
        for (int lag = 1; lag <= model.lags(); lag++) {
            Matrix slopes = rescaled.lagMatrix(lag);
            assertClose(
                    model.lagMatrix(lag),
                    Matrix.of(size, size, (i, j) -> slopes.get(i, j) * units[j] / units[i]),
                    "rescaling the series changes the dynamics");
        }
    }

    /** Too short a sample must be refused in the user's terms. */
    @Test
    public final void doesNotCrashOnTwoDates() {
        Dataset data = data(0);
        Analysis brief = analysis()
                .with("data.sample", List.of(data.dates().get(0), data.dates().get(1)));
        try {
            run(brief, data, 1);
        } catch (SvarException refusal) {
            assertFalse(
                    refusal instanceof MethodException,
                    () -> "refuse with an InputException, not: " + refusal.getMessage());
        }
    }

    @Override
    final Analysis place(Step step, Analysis setting) {
        return setting.model(step);
    }

    /** A facet may use the run's services, so the check is made inside the run. */
    private void withModel(Dataset data, Consumer<LinearModel> check) {
        List<AssertionError> failures = new ArrayList<>();
        Output<NoOptions> inspector = new Output<>() {
            @Override
            public Description<NoOptions> description() {
                return new Description<>(NoOptions.class, "Hands the model to a contract test.", "", "");
            }

            @Override
            public Needs needs(NoOptions options) {
                return Needs.MODEL;
            }

            @Override
            public Findings compute(Subject subject, NoOptions options, RunContext context) {
                try {
                    check.accept(subject.linear());
                } catch (AssertionError failure) {
                    failures.add(failure);
                }
                return Findings.EMPTY;
            }
        };
        offering(
                Output.class,
                inspector,
                step -> run(analysis().without("inference").outputs(step), data, 1));
        if (!failures.isEmpty()) {
            throw failures.get(0);
        }
    }

    private static void assertSameModel(LinearModel expected, LinearModel actual, String fault) {
        assertClose(expected.slopes(), actual.slopes(), fault + ", in the slopes");
        assertClose(expected.termCoefficients(), actual.termCoefficients(), fault + ", in the other coefficients");
        assertClose(expected.covariance(), actual.covariance(), fault + ", in the covariance");
    }

    private static void assertClose(Matrix expected, Matrix actual, String fault) {
        assertArrayEquals(expected.toArray(), actual.toArray(), TOLERANCE, fault);
    }
}
