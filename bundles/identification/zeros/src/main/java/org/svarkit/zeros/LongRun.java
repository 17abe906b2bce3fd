package org.svarkit.zeros;

import java.util.Locale;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.zeros.solver.FitReport;

/** What every scheme with long-run restrictions reports and warns of. */
final class LongRun {
    /** With a real root above this, A(1) is too near singular for its inverse to be estimated well. */
    private static final double PERSISTENT = 0.97;

    private LongRun() {}

    static Findings findings(StructuralModel structure, RunContext context) {
        LinearModel model = structure.model();
        boolean cointegrated = model.facet(Cointegration.class).isPresent();
        Findings findings = Findings.of(
                "long_run",
                FitReport.byShock(
                                structure,
                                Algebra.times(Observed.requireLongRun(model, model.variables()), structure.impact()),
                                cointegrated ? "Long-run effects on the levels" : "Responses summed over all horizons")
                        .uncertain());
        if (cointegrated || context.isDraw()) {
            return findings;
        }
        Companion.roots(model).stream()
                .filter(root -> root.real() > PERSISTENT)
                .findFirst()
                .ifPresent(root -> context.warn(
                        "long-run-near-unit-root",
                        String.format(
                                Locale.ROOT,
                                "The VAR has a root of %.3f, so its long-run sums are very poorly estimated, and they are effects on a level only for"
                                        + " differenced series. If a series is in levels with a unit root, difference it or use the model 'vecm'.",
                                root.modulus())));
        return findings.with(
                "long_run_condition_number",
                Subspaces.of(Companion.atOne(Companion.standardSlopes(model))).condition());
    }
}
