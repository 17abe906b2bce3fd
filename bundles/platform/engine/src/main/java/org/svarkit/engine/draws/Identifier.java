package org.svarkit.engine.draws;

import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.Names;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.model.Cointegration;
import org.svarkit.api.model.DirectModel;
import org.svarkit.api.model.Extremes;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.ShockCheck;
import org.svarkit.api.model.StatisticalShocks;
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

/** Calls an identification scheme, and holds it to what it declares. How one model and a set of them differ is told by the two subclasses alone. */
public abstract sealed class Identifier permits PointIdentifier, SetIdentifier {
    /** The covariance is checked in the first draws only, as it would be a noticeable part of every draw's cost. */
    private static final int CHECKED_DRAWS = 32;

    /** The long-run multiplier of an AR(1) with the root 0.97. */
    private static final double LARGEST_MULTIPLIER = 1 / 0.03;

    final BoundStep<Identification<Record>> step;
    final StepContext context;
    private final boolean fitsCovariance;

    Identifier(BoundStep<Identification<Record>> step, StepContext context) {
        this.step = step;
        this.context = context;
        this.fitsCovariance = step.call(Identification::guarantees).contains(Identification.Guarantee.FITS_COVARIANCE);
    }

    public static Identifier of(BoundStep<Identification<Record>> step, StepContext context) {
        return step.call(Identification::needs).contains(Feature.IDENTIFIED_SET)
                ? new SetIdentifier(step, context)
                : new PointIdentifier(step, context);
    }

    /** Whether what {@link #identify} gives only lays out the draws, until the inference names the model to report. */
    public abstract boolean isProvisional();

    abstract StructuralModel atEstimate(Model model);

    /** The structural models of one draw. They count candidates only if the scheme searches. */
    abstract IdentifiedSet inDraw(Model model, String stage, int stream, StructuralModel estimate);

    /** Those of one of any number of batches for the same draw. */
    abstract IdentifiedSet inBatch(Model model, String stage, int batch, int stream, StructuralModel estimate);

    /** The streams to draw before anything is known of how many models each gives. */
    abstract int firstRound(int wanted);

    /** What a search at the estimate found, in words. */
    abstract String verdict();

    boolean isBatched() {
        return step.service() instanceof Identification.Batched;
    }

    /** Shows a batched scheme the models that it is about to get. */
    void prepare(List<Model> models) {
        List<LinearModel> linear = models.stream()
                .map(Identifier::reduced)
                .filter(LinearModel.class::isInstance)
                .map(LinearModel.class::cast)
                .toList();
        step.call((scheme, options) -> {
            ((Identification.Batched<Record>) scheme).prepare(linear, options, context);
            return scheme;
        });
    }

    private static Model reduced(Model model) {
        return model.facet(DirectModel.ReducedForm.class)
                .<Model>map(DirectModel.ReducedForm::oneStep)
                .orElse(model);
    }

    long budget() {
        return step.call(Identification::budget);
    }

    Optional<Extremes> extremes(
            LinearModel model, Extremes.Request request, String stage, int stream, StructuralModel estimate) {
        StepContext draw = context.forDraw(stage, stream, Optional.of(estimate));
        return step.call((scheme, options) -> scheme.extremes(model, options, request, draw));
    }

    Identified call(Model model, String stage, int stream, StructuralModel estimate) {
        return call(model, context.forDraw(stage, stream, Optional.of(estimate)));
    }

    public StructuralModel identify(Model model) {
        StructuralModel found = atEstimate(model);
        StructuralModel structure = step.call(Identification::needs).stream().anyMatch(Feature::isStatistical)
                ? new StructuralModel(
                        found.model().with(StatisticalShocks.class, new StatisticalShocks()),
                        found.shocks(),
                        found.impact(),
                        found.details())
                : found;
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

    StructuralModel requireShocks(StructuralModel structure, StructuralModel estimate) {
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

    Identified call(Model model, StepContext callContext) {
        return step.call((scheme, options) -> {
            if (!(reduced(model) instanceof LinearModel linear)) {
                throw new InputException("a nonlinear model identifies its own shocks. Remove this key.");
            }
            return Objects.requireNonNull(scheme.identify(linear, options, callContext), "it returned nothing");
        });
    }

    /** @param stream 0 for the estimate */
    StructuralModel checked(StructuralModel structure, int stream) {
        if (!structure.impact().isFinite()) {
            throw offer().fault("its impact matrix is not finite.", null);
        }
        if (fitsCovariance
                && stream < CHECKED_DRAWS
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
