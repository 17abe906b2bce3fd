package org.svarkit.engine.draws;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.ShockCheck;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.engine.plan.BoundStep;
import org.svarkit.engine.registry.Offer;
import org.svarkit.engine.run.StepContext;
import org.svarkit.numerics.dynamics.Companion;
import org.svarkit.numerics.dynamics.Observed;
import org.svarkit.numerics.dynamics.Shocks;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;

/** Calls an identification scheme, and holds it to what it declares. */
public final class Identifier {
    /** The covariance is checked in the first draws only, as it would be a noticeable part of every draw's cost. */
    private static final int CHECKED_DRAWS = 32;

    /** The long-run multiplier of an AR(1) with the root 0.97. */
    private static final double LARGEST_MULTIPLIER = 1 / 0.03;

    private final BoundStep<Identification<Record>> step;
    private final StepContext context;
    private final boolean fitsCovariance;
    private final boolean findsSets;
    private volatile String verdict = "";

    public Identifier(BoundStep<Identification<Record>> step, StepContext context) {
        this.step = step;
        this.context = context;
        this.fitsCovariance = step.call(Identification::guarantees).contains(Identification.Guarantee.FITS_COVARIANCE);
        this.findsSets = step.call(Identification::needs).contains(Feature.IDENTIFIED_SET);
    }

    public boolean findsSets() {
        return findsSets;
    }

    long budget() {
        return step.call(Identification::budget);
    }

    /** What the search at the estimate found, in words. */
    String verdict() {
        return verdict;
    }

    /** Of a set, any model with its shocks, by which the statistics of the draws are laid out. */
    public StructuralModel identify(Model model) {
        StructuralModel structure = findsSets ? example(model) : single(call(model, context), true);
        model.facet(ShockCheck.class)
                .flatMap(facet -> facet.check(structure))
                .ifPresent(warning -> context.warn(warning.code(), warning.message()));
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
        Optional<Matrix> longRun =
                Observed.longRun(structure.model(), structure.model().variables());
        if (longRun.isPresent() && isInformative(longRun.get(), structure.model())) {
            findings = findings.with(
                    "long_run",
                    labelled(structure, Algebra.times(longRun.get(), structure.impact()))
                            .shownAs(Chart.TABLE, "Responses summed over all horizons"));
        }
        return findings.withAll(structure.details());
    }

    /** Near a unit root that is not imposed, A(1)⁻¹ is huge and says nothing about the economy. */
    private static boolean isInformative(Matrix longRun, LinearModel model) {
        return model.facet(Cointegration.class).isPresent()
                || Companion.eigenvalues(longRun).get(0).modulus() < LARGEST_MULTIPLIER;
    }

    /** Those of the findings that can have bands. */
    static Findings drawFindings(StructuralModel structure) {
        return structure.details().with("impact", labelled(structure, structure.impact()));
    }

    StructuralModel identifyDraw(Model model, String stage, int stream, StructuralModel estimate) {
        return requireShocks(
                single(call(model, context.forDraw(stage, stream, Optional.of(estimate))), stream < CHECKED_DRAWS),
                estimate);
    }

    IdentifiedSet search(Model model, String stage, int stream, StructuralModel estimate) {
        IdentifiedSet set =
                set(call(model, context.forDraw(stage, stream, Optional.of(estimate))), stream < CHECKED_DRAWS);
        set.members().forEach(member -> requireShocks(member.model(), estimate));
        return set;
    }

    Optional<Extremes> extremes(
            LinearModel model, Extremes.Request request, String stage, int stream, StructuralModel estimate) {
        StepContext draw = context.forDraw(stage, stream, Optional.of(estimate));
        return step.call((scheme, options) -> scheme.extremes(model, options, request, draw));
    }

    private StructuralModel requireShocks(StructuralModel structure, StructuralModel estimate) {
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

    private Identified call(Model model, StepContext callContext) {
        return step.call((scheme, options) -> {
            if (!(model instanceof LinearModel linear)) {
                throw new InputException("a nonlinear model identifies its own shocks. Remove this key.");
            }
            return Objects.requireNonNull(scheme.identify(linear, options, callContext), "it returned nothing");
        });
    }

    private StructuralModel single(Identified found, boolean checkCovariance) {
        if (found instanceof StructuralModel structure) {
            return checked(structure, checkCovariance);
        }
        throw offer().fault(
                        "it gave a set of models, but does not declare that it needs Feature.IDENTIFIED_SET.", null);
    }

    private IdentifiedSet set(Identified found, boolean checkCovariance) {
        IdentifiedSet set = found instanceof IdentifiedSet given
                ? given
                : new IdentifiedSet(List.of(new IdentifiedSet.Member((StructuralModel) found, 0)), 1);
        if (set.tried() < 1 || !set.members().stream().allMatch(member -> Double.isFinite(member.logWeight()))) {
            throw offer().fault("its set has a weight that is not finite, or counts no candidates.", null);
        }
        set.members().forEach(member -> checked(member.model(), checkCovariance));
        return set;
    }

    /** The set may be empty at the estimate and not in the draws. A reflection of the Cholesky factor, which has no zeros, then serves. */
    private StructuralModel example(Model model) {
        IdentifiedSet set = set(call(model, context), true);
        verdict = set.verdict();
        if (!set.members().isEmpty()) {
            return set.members().get(0).model();
        }
        List<String> shocks = step.call(Identification::shocks)
                .orElseThrow(() -> new NoSolutionException("No model meets the restrictions. " + verdict));
        LinearModel linear = (LinearModel) model;
        int size = linear.size();
        double squares = size * (size + 1.0) * (2 * size + 1) / 6;
        Matrix reflection =
                Matrix.of(size, shocks.size(), (i, j) -> (i == j ? 1 : 0) - 2 * (i + 1) * (j + 1) / squares);
        return new StructuralModel(
                linear,
                shocks,
                Algebra.times(Cholesky.ofResiduals(linear.covariance()).lower(), reflection));
    }

    private StructuralModel checked(StructuralModel structure, boolean checkCovariance) {
        if (!structure.impact().isFinite()) {
            throw offer().fault("its impact matrix is not finite.", null);
        }
        if (fitsCovariance
                && checkCovariance
                && !Shocks.fitCovariance(structure.impact(), structure.model().covariance())) {
            throw offer().fault(
                            "its impact matrix does not reproduce the residual covariance, although it declares so.",
                            null);
        }
        return structure;
    }

    private static LabelledArray labelled(StructuralModel structure, Matrix values) {
        return LabelledArray.of(
                values, new Axis("variable", structure.model().variables()), new Axis("shock", structure.shocks()));
    }
}
