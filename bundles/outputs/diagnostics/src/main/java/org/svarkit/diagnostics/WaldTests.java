package org.svarkit.diagnostics;

import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.ExtraLags;
import org.svarkit.api.model.LinearModel;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.regression.CoefficientSet;

/** What the Wald tests of a model's lags share. */
final class WaldTests {
    private WaldTests() {}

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
