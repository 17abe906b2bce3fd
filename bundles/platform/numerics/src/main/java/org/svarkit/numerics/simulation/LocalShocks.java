package org.svarkit.numerics.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.NoSolutionException;
import org.svarkit.api.method.Configured;
import org.svarkit.api.method.Feature;
import org.svarkit.api.method.Identification;
import org.svarkit.api.method.Outline;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.Admissibility;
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

    /** The relative error of an admissible share is at most one over the root of this. */
    private static final int BATCHES_WITH_MEMBERS = 16;

    private static final int MOST_WEIGHED_BATCHES = 400;
    private static final String LOG_SHARE = "log_admissible_share";

    private final Identification<O> scheme;
    private final O options;
    private final RunContext context;
    private final boolean weighs;

    private LocalShocks(LocalShocks<O> plain) {
        scheme = plain.scheme;
        options = plain.options;
        context = plain.context;
        weighs = plain.findsSets();
    }

    private LocalShocks(Identification<O> scheme, Configured<?> step, Sample sample, RunContext context) {
        this.scheme = scheme;
        this.context = context;
        this.weighs = false;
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

    /** For a posterior: the same scheme, whose draws from a set also tell {@link #logShare} how large the set is. */
    public LocalShocks<O> weighing() {
        return new LocalShocks<>(this);
    }

    /** Whether it is {@link #weighing}, and finds sets. */
    public boolean weighs() {
        return weighs;
    }

    /** The {@link Admissibility} of a model that has drawn each of these structures by itself. */
    public static OptionalDouble logShare(Stream<StructuralModel> structures) {
        return structures
                .map(StructuralModel::details)
                .filter(details -> details.find(LOG_SHARE).isPresent())
                .mapToDouble(details -> details.number(LOG_SHARE))
                .reduce(Double::sum);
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
        StructuralModel central = members.get(IntStream.range(0, impacts.length)
                        .boxed()
                        .max(Comparator.comparingDouble(i -> Subspaces.dot(impacts[i], medians)))
                        .orElseThrow())
                .model();
        return weighs ? withShare(central, 0) : central;
    }

    /**
     * Of a set, a random member, by the scheme's weights.
     *
     * @param estimate what {@link #estimate} gave for this regime or date
     */
    public StructuralModel draw(LinearModel model, StructuralModel estimate, RandomGenerator random) {
        DrawContext own = DrawContext.of(context, random).from(estimate);
        return weighs ? weighed(model, own) : pick(members(model, own, 1), random);
    }

    /**
     * Draws batches until a set number of them have members, and leaves the last one out. The mean weight of the others is then
     * unbiased (Haldane 1945), and a member picked from the same batches makes the pair an exact weighted draw.
     */
    private StructuralModel weighed(LinearModel model, DrawContext own) {
        List<IdentifiedSet.Member> members = new ArrayList<>();
        RandomGenerator random = own.random();
        int batches = 0;
        for (int filled = 0; batches < MOST_WEIGHED_BATCHES; batches++) {
            Identified found = scheme.identify(
                    model, options, new DrawContext(context, random.nextLong(), random, own.warmStart()));
            List<IdentifiedSet.Member> batch = found instanceof IdentifiedSet set
                    ? set.members()
                    : List.of(new IdentifiedSet.Member((StructuralModel) found, 0));
            if (!batch.isEmpty() && ++filled == BATCHES_WITH_MEMBERS) {
                break;
            }
            members.addAll(batch);
        }
        if (members.isEmpty()) {
            throw new NoSolutionException(
                    "No rotation meets the restrictions in one of the regimes or dates. Relax them.");
        }
        return withShare(
                pick(members, random),
                largestLogWeight(members) + Math.log(Lanes.sum(relativeWeights(members)) / batches));
    }

    private static StructuralModel withShare(StructuralModel structure, double logShare) {
        return new StructuralModel(
                structure.model(),
                structure.shocks(),
                structure.impact(),
                structure.details().with(LOG_SHARE, logShare));
    }

    private static StructuralModel pick(List<IdentifiedSet.Member> members, RandomGenerator random) {
        double[] weights = relativeWeights(members);
        return members.get(MarkovChain.pick(weights, random.nextDouble() * Lanes.sum(weights)))
                .model();
    }

    private static double[] relativeWeights(List<IdentifiedSet.Member> members) {
        double largest = largestLogWeight(members);
        return members.stream()
                .mapToDouble(member -> Math.exp(member.logWeight() - largest))
                .toArray();
    }

    private static double largestLogWeight(List<IdentifiedSet.Member> members) {
        return members.stream()
                .mapToDouble(IdentifiedSet.Member::logWeight)
                .max()
                .orElseThrow();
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
