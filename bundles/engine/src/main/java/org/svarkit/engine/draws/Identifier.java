package org.svarkit.engine.draws;

import java.util.HashSet;
import java.util.Objects;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Identification;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.StepContext;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** Calls an identification scheme, and holds it to what it declares. */
public final class Identifier {
    private static final double COVARIANCE_TOLERANCE = 1e-5;

    /** The covariance is checked in the first draws only, as it would be a noticeable part of every draw's cost. */
    private static final int CHECKED_DRAWS = 32;

    private final BoundStep<Identification<Record>> step;
    private final StepContext context;
    private final boolean fitsCovariance;

    public Identifier(BoundStep<Identification<Record>> step, StepContext context) {
        this.step = step;
        this.context = context;
        this.fitsCovariance = step.call(Identification::guarantees).contains(Identification.Guarantee.FITS_COVARIANCE);
    }

    public StructuralModel identify(Model model) {
        StructuralModel structure = identify(model, context, true);
        if (new HashSet<>(structure.shocks()).size() < structure.shocks().size()) {
            throw offer().fault("it gave two shocks the same name: " + Names.list(structure.shocks()) + ".", null);
        }
        return structure;
    }

    /** The group {@code identification} of the results. */
    public Findings findings(StructuralModel structure) {
        String assumptions = step.call(Identification::assumptions);
        Findings findings = Findings.EMPTY
                .with("assumptions", assumptions)
                .with(
                        "impact",
                        labelled(structure, structure.impact())
                                .shownAs(Chart.TABLE, "Responses on impact")
                                .uncertain());
        Optional<Matrix> longRun = Companion.longRun(structure.model());
        if (longRun.isPresent()) {
            findings = findings.with(
                    "long_run",
                    labelled(structure, Algebra.times(longRun.get(), structure.impact()))
                            .shownAs(Chart.TABLE, "Responses summed over all horizons"));
        }
        return findings.withAll(structure.details());
    }

    /** Those of the findings that can have bands. */
    static Findings drawFindings(StructuralModel structure) {
        return structure.details().with("impact", labelled(structure, structure.impact()));
    }

    StructuralModel identifyDraw(Model model, String stage, int stream, StructuralModel estimate) {
        StructuralModel structure =
                identify(model, context.forDraw(stage, stream, Optional.of(estimate)), stream < CHECKED_DRAWS);
        if (!structure.shocks().equals(estimate.shocks())) {
            throw offer().fault(
                            "in a draw its shocks are " + Names.list(structure.shocks()) + ", but in the estimate "
                                    + Names.list(estimate.shocks()) + ".",
                            null);
        }
        return structure;
    }

    Offer offer() {
        return step.offer();
    }

    private StructuralModel identify(Model model, StepContext callContext, boolean checkCovariance) {
        StructuralModel structure = step.call((scheme, options) -> {
            if (!(model instanceof LinearModel linear)) {
                throw new InputException("a nonlinear model identifies its own shocks. Remove this key.");
            }
            Identified found =
                    Objects.requireNonNull(scheme.identify(linear, options, callContext), "it returned nothing");
            if (found instanceof IdentifiedSet set) {
                throw set.members().isEmpty()
                        ? new NoSolutionException("No model meets the restrictions. " + set.verdict())
                        : new InputException(
                                "this scheme gives a set of models, and this version reports only single ones. Use a scheme that identifies one model.");
            }
            return (StructuralModel) found;
        });
        if (!structure.impact().isFinite()) {
            throw offer().fault("its impact matrix is not finite.", null);
        }
        if (fitsCovariance && checkCovariance) {
            Matrix whitened =
                    Cholesky.ofResiduals(structure.model().covariance()).whiten(structure.impact());
            if (!(Algebra.maxAbs(Algebra.minus(
                            Algebra.crossProduct(whitened, whitened), Matrix.identity(whitened.columns())))
                    < COVARIANCE_TOLERANCE)) {
                throw offer().fault(
                                "its impact matrix does not reproduce the residual covariance, although it declares so.",
                                null);
            }
        }
        return structure;
    }

    private static LabelledArray labelled(StructuralModel structure, Matrix values) {
        return LabelledArray.of(
                values, new Axis("variable", structure.model().variables()), new Axis("shock", structure.shocks()));
    }
}
