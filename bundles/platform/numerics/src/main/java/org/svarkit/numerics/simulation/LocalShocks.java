package org.svarkit.numerics.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Identified;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.numerics.linear.Cholesky;
import org.svarkit.numerics.linear.Stacks;
import org.svarkit.numerics.linear.Subspaces;
import org.svarkit.numerics.regimes.MarkovChain;

/**
 * Identifies the shocks of a regime or a date by any scheme for linear models. A nonlinear estimator takes the scheme
 * as its option {@code identification}, which inherits the analysis's key of that name.
 *
 * @param <O> the record of the scheme's options
 */
public final class LocalShocks<O extends Record> {
    /** The help of an option {@code identification}. */
    public static final String OPTION =
            "The scheme that identifies the shocks within each regime or date; it may also be given as the analysis's own 'identification'.";
    /** The default of that option. */
    public static final String RECURSIVE = "{\"method\": \"recursive\"}";

    private static final int BATCHES = 2000;
    private static final int MEMBERS_FOR_A_MEDIAN = 200;

    private final Identification<O> scheme;
    private final O options;
    private final RunContext context;

    private LocalShocks(Identification<O> scheme, Configured<?> step, Sample sample, RunContext context) {
        this.scheme = scheme;
        this.context = context;
        try {
            this.options = scheme.complete(
                    step.optionsFor(scheme), new Outline(context.data(), Optional.of(sample), Optional.empty()));
        } catch (InputException refusal) {
            throw refusal.under("identification");
        }
        for (Feature feature : scheme.needs(options)) {
            if (!feature.equals(Feature.COVARIANCE) && !feature.equals(Feature.IDENTIFIED_SET)) {
                throw new InputException(
                        "identification",
                        "'" + step.method() + "' rests on " + feature.description()
                                + ", but a regime or date has only coefficients and a covariance. Use a scheme such as recursive, long-run, zeros or signs.");
            }
        }
    }

    /**
     * Applies this scheme to local models of the sample's variables.
     *
     * @param context the estimator's
     */
    public static LocalShocks<?> of(Configured<Identification<?>> step, Sample sample, RunContext context) {
        return new LocalShocks<>(step.service(), step, sample, context);
    }

    /** Whether the scheme finds a set of models and not one. */
    public boolean findsSets() {
        return scheme.needs(options).contains(Feature.IDENTIFIED_SET);
    }

    /** The scheme's assumptions, where local coefficients are taken as lasting for ever. */
    public String assumptions() {
        return assumptions(
                "Restrictions beyond impact take the coefficients of the regime or date as lasting for ever.");
    }

    /**
     * The scheme's assumptions, for the report.
     *
     * @param beyondImpact a sentence on what restrictions beyond impact mean in this model
     */
    public String assumptions(String beyondImpact) {
        return scheme.assumptions(options) + " " + beyondImpact;
    }

    /** Of a set, the member whose impact is nearest to the median. */
    public StructuralModel estimate(LinearModel model) {
        List<IdentifiedSet.Member> members = members(model, context, MEMBERS_FOR_A_MEDIAN);
        double[][] impacts = members.stream()
                .map(member -> Cholesky.ofResiduals(model.covariance())
                        .whiten(member.model().impact())
                        .toArray())
                .toArray(double[][]::new);
        double[] medians = IntStream.range(0, impacts[0].length)
                .mapToDouble(cell -> Arrays.stream(impacts)
                        .mapToDouble(impact -> impact[cell])
                        .sorted()
                        .toArray()[impacts.length / 2])
                .toArray();
        return members.get(IntStream.range(0, impacts.length)
                        .boxed()
                        .max(Comparator.comparingDouble(i -> Subspaces.dot(impacts[i], medians)))
                        .orElseThrow())
                .model();
    }

    /**
     * Of a set, a random member of the first batch that has one.
     *
     * @param estimate what {@link #estimate} gave for this regime or date
     */
    public StructuralModel draw(LinearModel model, StructuralModel estimate, RandomGenerator random) {
        List<IdentifiedSet.Member> members =
                members(model, DrawContext.of(context, random).from(estimate), 1);
        double top = members.stream()
                .mapToDouble(IdentifiedSet.Member::logWeight)
                .max()
                .orElseThrow();
        double[] weights = members.stream()
                .mapToDouble(member -> Math.exp(member.logWeight() - top))
                .toArray();
        return members.get(MarkovChain.pick(weights, random.nextDouble() * Lanes.sum(weights)))
                .model();
    }

    private List<IdentifiedSet.Member> members(LinearModel model, RunContext own, int wanted) {
        List<IdentifiedSet.Member> members = new ArrayList<>();
        RunContext next = own;
        long tried = 0;
        for (int batch = 0; batch < BATCHES && members.size() < wanted && tried < scheme.budget(options); batch++) {
            Identified found = scheme.identify(model, options, next);
            if (!(found instanceof IdentifiedSet set)) {
                return List.of(new IdentifiedSet.Member((StructuralModel) found, 0));
            }
            members.addAll(set.members());
            tried += set.tried();
            next = new DrawContext(
                    context,
                    own.random().nextLong(),
                    own.random(),
                    own.warmStart().or(() -> members.stream().findFirst().map(IdentifiedSet.Member::model)));
        }
        if (members.isEmpty()) {
            throw new NoSolutionException("None of " + tried
                    + " rotations meets the restrictions in one of the regimes or dates. Relax them.");
        }
        return members;
    }

    /** The impact, followed by columns for the unidentified shocks that make it reproduce the covariance. */
    public static Matrix fullImpact(StructuralModel structure) {
        if (structure.isComplete()) {
            return structure.impact();
        }
        Cholesky factor = Cholesky.ofResiduals(structure.model().covariance());
        return Stacks.beside(
                structure.impact(),
                Algebra.times(factor.lower(), Subspaces.complement(factor.whiten(structure.impact()))));
    }
}
