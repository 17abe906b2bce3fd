package org.svarkit.testkit;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertFalse;
import static org.junit.jupiter.api.Assertions.assertInstanceOf;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.SvarException;
import org.svarkit.api.data.Dataset;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Outline;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.regression.Design;
import org.svarkit.numerics.regression.Deterministic;
import org.svarkit.numerics.regression.LagRegression;

/**
 * What the engine relies on in a scheme that identifies one model. Extend this in the scheme's test, and add a test of
 * its own formula. The models are VAR(2) fits to the series y1, y2 and y3 of {@link #data}.
 *
 * @param <O> the record of the method's options
 */
public abstract class IdentificationContract<O extends Record> {
    /** The variables of every model here. */
    protected static final List<String> VARIABLES = List.of("y1", "y2", "y3");

    private static final int MODELS = 4;
    private static final double TOLERANCE = 1e-6;

    /** The scheme under test. */
    protected abstract Identification<O> scheme();

    /** Options for a model of {@link #VARIABLES}. */
    protected abstract O options();

    /** 300 quarters of a stable process, and an instrument z for its first shock. Override it if the scheme needs more. */
    protected Dataset data(long seed) {
        return ContractData.stable(seed);
    }

    /** The VAR(2) with a constant that is fitted to these data. */
    protected final LinearModel model(Dataset data) {
        LagRegression regression = LagRegression.of(
                new Design(VARIABLES, List.of(Deterministic.CONSTANT), List.of(), 0).sample(data, 2), 2);
        return regression.model(regression.sample().fittedRows() - regression.count());
    }

    /** The scheme's shocks for these data, for a test of its own formula. */
    protected final StructuralModel identify(Dataset data) {
        return identify(model(data), new StandaloneContext(data));
    }

    /** Holds the scheme to its guarantee {@code FITS_COVARIANCE}. */
    @Test
    public final void reproducesTheCovarianceUnlessItDeclaresOtherwise() {
        for (int seed = 0; seed < MODELS; seed++) {
            StructuralModel found = identify(data(seed));
            assertTrue(found.impact().isFinite(), "the impact is not finite");
            if (scheme().guarantees(options()).contains(Identification.Guarantee.FITS_COVARIANCE)) {
                Matrix whitened =
                        Cholesky.ofResiduals(found.model().covariance()).whiten(found.impact());
                assertArrayEquals(
                        Matrix.identity(found.shocks().size()).toArray(),
                        Algebra.crossProduct(whitened, whitened).toArray(),
                        TOLERANCE,
                        "the shocks are not uncorrelated with unit variance");
            }
        }
    }

    /** Holds the scheme to its guarantee {@code UNIT_INVARIANT}. */
    @Test
    public final void isInvariantToUnitsUnlessItDeclaresOtherwise() {
        double[] units = {1e-4, 1, 1e3};
        Dataset data = data(0);
        Dataset rescaled = ContractData.rescaled(data, VARIABLES, units);
        if (scheme().guarantees(options()).contains(Identification.Guarantee.UNIT_INVARIANT)) {
            Matrix impact = identify(rescaled).impact();
            assertArrayEquals(
                    identify(data).impact().toArray(),
                    Matrix.of(impact.rows(), impact.columns(), (i, j) -> impact.get(i, j) / units[i])
                            .toArray(),
                    TOLERANCE,
                    "rescaling the series changes the shocks");
        }
    }

    /** Later steps are checked against the announced names. */
    @Test
    public final void isDeterministicAndNamesItsShocksAsAnnounced() {
        StructuralModel first = identify(data(0));
        identify(data(1));

        assertEquals(
                first.impact(),
                identify(data(0)).impact(),
                "the same model gives other shocks; draw only from context.random()");
        scheme().shocks(completed(first.model(), data(0)))
                .ifPresent(announced -> assertEquals(announced, first.shocks()));
    }

    /** Draws call one scheme from many threads at once. */
    @Test
    public final void isSafeOnThreads() {
        StandaloneContext context = new StandaloneContext(data(0));
        StructuralModel estimate = identify(model(data(0)), context);
        List<LinearModel> draws =
                IntStream.range(0, MODELS).mapToObj(seed -> model(data(seed))).toList();
        Function<LinearModel, Matrix> impact =
                draw -> identify(draw, context.forDraw(estimate)).impact();
        List<Matrix> alone = draws.stream().map(impact).toList();
        ExecutorService threads = Executors.newFixedThreadPool(MODELS);
        try {
            List<CompletableFuture<List<Matrix>>> together = draws.stream()
                    .map(draw -> CompletableFuture.supplyAsync(
                            () -> Stream.generate(() -> draw)
                                    .limit(50)
                                    .map(impact)
                                    .distinct()
                                    .toList(),
                            threads))
                    .toList();
            for (int i = 0; i < MODELS; i++) {
                assertEquals(
                        List.of(alone.get(i)),
                        together.get(i).join(),
                        "calls disturb each other; keep no state in the component");
            }
        } finally {
            threads.shutdownNow();
        }
    }

    /** A draw may be degenerate, and must then count as failed and not end the run. */
    @Test
    public final void failsCleanlyOnASingularCovariance() {
        LinearModel sound = model(data(0));
        LinearModel singular = new LinearModel(
                sound.sample(),
                sound.slopes(),
                sound.termCoefficients(),
                new LinearModel.Covariance(Matrix.of(3, 3, (i, j) -> 1), sound.divisor(), sound.regressors()));
        try {
            assertTrue(
                    identify(singular, new StandaloneContext(data(0))).impact().isFinite(),
                    "throw NoSolutionException instead of returning NaN");
        } catch (SvarException refusal) {
            assertFalse(refusal.getMessage().isBlank(), "say what is wrong");
        }
    }

    private StructuralModel identify(LinearModel model, StandaloneContext context) {
        return assertInstanceOf(
                StructuralModel.class, scheme().identify(model, completed(model, context.data()), context));
    }

    private O completed(LinearModel model, Dataset data) {
        return scheme().complete(options(), new Outline(data, Optional.of(model.sample()), Optional.empty()));
    }
}
