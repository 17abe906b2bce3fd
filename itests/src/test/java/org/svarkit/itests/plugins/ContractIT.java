package org.svarkit.itests.plugins;

import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.Random;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.NoOptions;
import org.svarkit.api.model.LinearModel;
import org.svarkit.fixtures.SchemeContract;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.testkit.IdentificationContract;

/** Our own schemes keep the contract, and schemes that break it are caught. */
class ContractIT {

    @Nested
    class Recursive extends SchemeContract {
        @Override
        protected String step() {
            return "{\"method\": \"recursive\", \"order\": [\"y3\", \"y1\", \"y2\"]}";
        }
    }

    @Nested
    class GivenImpact extends SchemeContract {
        @Override
        protected String step() {
            return "{\"method\": \"given-impact\", \"shocks\": [\"a\"], \"impact\": [[1], [0.5], [-0.4]]}";
        }
    }

    @Test
    void eachClauseCatchesItsFault() {
        Function<LinearModel, Matrix> factor =
                model -> Cholesky.ofResiduals(model.covariance()).lower();
        Random unseeded = new Random(1);
        AtomicReference<Matrix> field = new AtomicReference<>();

        assertThrows(
                AssertionError.class,
                contract(model -> Algebra.scaled(1.01, factor.apply(model)))
                        ::reproducesTheCovarianceUnlessItDeclaresOtherwise);
        assertThrows(
                AssertionError.class,
                contract(model -> Matrix.identity(3))::isInvariantToUnitsUnlessItDeclaresOtherwise);
        assertThrows(
                AssertionError.class,
                contract(model -> Algebra.scaled(unseeded.nextDouble(), factor.apply(model)))
                        ::isDeterministicAndNamesItsShocksAsAnnounced);
        assertThrows(
                AssertionError.class,
                contract(model -> Algebra.scaled(Double.NaN, Matrix.identity(3)))::failsCleanlyOnASingularCovariance);
        assertThrows(AssertionError.class, contract(model -> {
            field.set(factor.apply(model));
            java.util.concurrent.locks.LockSupport.parkNanos(1_000_000);
            return field.get();
        })::isSafeOnThreads);
    }

    private static IdentificationContract<NoOptions> contract(Function<LinearModel, Matrix> impact) {
        return new IdentificationContract<>() {
            @Override
            protected NoOptions options() {
                return new NoOptions();
            }

            @Override
            protected Identification<NoOptions> scheme() {
                return new HostScheme(impact);
            }
        };
    }
}
