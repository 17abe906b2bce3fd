package org.svarkit.diagnostics;

import java.util.Arrays;
import org.svarkit.api.InputException;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.CoefficientCovariance;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.regression.CoefficientSet;
import org.svarkit.numerics.regression.Coefficients;
import org.svarkit.numerics.statistics.TestStatistic;

/** Wald tests on a model's coefficients (Kilian and Lütkepohl 2017, equation 2.3.6). */
final class Wald {
    private Wald() {}

    static CoefficientCovariance covariance(LinearModel model) {
        return model.facet(CoefficientCovariance.class)
                .orElseThrow(
                        () -> new InputException(
                                "this needs the asymptotic covariance of the coefficients, which this model does not give. Use a model such as 'var'."));
    }

    /** Tests that these cells are zero. Those that the model already sets to zero are skipped; if all are, NaN. */
    static TestStatistic zeros(LinearModel model, int[] cells) {
        double[] all = Coefficients.of(model).toArray();
        int[] free = Arrays.stream(cells).filter(cell -> all[cell] != 0).toArray();
        return free.length == 0
                ? new TestStatistic(Double.NaN, 0, Double.NaN)
                : TestStatistic.wald(
                        Arrays.stream(free).mapToDouble(cell -> all[cell]).toArray(),
                        covariance(model).among(free));
    }

    /** The cells of a set, without any extra lags. */
    static int[] cells(LinearModel model, CoefficientSet set) {
        return set.cells(model.sample(), model.lags(), ExtraLags.usedLags(model));
    }

    static void warnOfUnitRoots(LinearModel model, RunContext context) {
        if (model.facet(ExtraLags.class).isEmpty()
                && Companion.roots(model).stream().anyMatch(root -> root.modulus() > Battery.PERSISTENT)) {
            context.warn(
                    "tests-near-unit-root",
                    "The model has a root near 1, where Wald tests of all lags of a variable can reject"
                            + " too often. With model.extra_lags set to 1 they stay valid.");
        }
    }
}
