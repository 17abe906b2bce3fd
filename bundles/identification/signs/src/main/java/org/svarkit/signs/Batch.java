package org.svarkit.signs;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.svarkit.api.Matrix;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.model.StructuralModel;
import org.svarkit.api.result.Findings;
import org.svarkit.numerics.linear.Algebra;
import org.svarkit.signs.constraints.Block;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.rotations.Givens;
import org.svarkit.signs.rotations.Haar;
import org.svarkit.signs.rotations.InequalityFilter;
import org.svarkit.signs.rotations.NarrativeOdds;
import org.svarkit.signs.rotations.OuliarisPagan;
import org.svarkit.signs.rotations.RotationProposal;
import org.svarkit.signs.rotations.Subrotation;
import org.svarkit.signs.rotations.ZeroWeights;

/** Examines candidates for one reduced form, and keeps the admissible ones with their weights. */
final class Batch {
    /** A weight's relative error is about one over the root of this. */
    private static final int NARRATIVE_SUCCESSES = 100;

    private static final double SAME = 1e-12;

    private final RotationConstraints space;
    private final SignIdentification.Options options;
    private final RandomGenerator random;
    private final RotationProposal rotations;
    private final InequalityFilter sieve;
    private final Findings common;
    private final boolean weighsNarrative;
    private final List<IdentifiedSet.Member> members = new ArrayList<>();
    private @Nullable NarrativeOdds odds;
    private long tried;

    /** @param common what is reported of every member */
    Batch(RotationConstraints space, SignIdentification.Options options, Findings common, RandomGenerator random) {
        this.space = space;
        this.options = options;
        this.common = common;
        this.random = random;
        rotations = rotations();
        sieve = new InequalityFilter(space, options.unique());
        weighsNarrative = options.narrativeWeights() && !NarrativeOdds.areConstant(space.rules());
    }

    private RotationProposal rotations() {
        if (!options.block().isEmpty()) {
            return new Subrotation(Block.of(options.block(), space.model().variables(), space.rules()), random);
        }
        return switch (options.rotation()) {
            case HAAR -> new Haar(space, random);
            case GIVENS -> new Givens(space.size(), options.grid().orElse(0), random);
            case OULIARIS_PAGAN -> new OuliarisPagan(space.factor(), random);
        };
    }

    /** Goes on until there are enough members or candidates. */
    Batch examine(long candidates, int enough, boolean permutes) {
        for (; tried < candidates && members.size() < enough; tried++) {
            if (permutes) {
                sieve.permutations(rotations, this::keep);
            } else if (sieve.passes(rotations)) {
                keep();
            }
        }
        return this;
    }

    /** About the most partial assignments of columns to shocks that a candidate has, if they are tried in every order. */
    double assignments() {
        return sieve.assignments(rotations);
    }

    private void keep() {
        Matrix impact = sieve.impact();
        Findings details = rotations.details().isEmpty() ? common : common.withAll(rotations.details());
        double logWeight = 0;
        if (options.zeroWeights() && space.rules().hasZeros() && rotations instanceof Haar haar) {
            logWeight = ZeroWeights.logWeight(space, haar, sieve.completeImpact(haar));
        }
        add(impact, logWeight, details);
    }

    /** For an impact that a chain has drawn among the admissible ones. */
    IdentifiedSet only(Matrix impact) {
        add(impact, 0, common);
        return new IdentifiedSet(members, 1);
    }

    private void add(Matrix impact, double ofZeros, Findings known) {
        double logWeight = ofZeros;
        Findings details = known;
        if (weighsNarrative) {
            if (odds == null) {
                odds = new NarrativeOdds(space, random);
            }
            double probability = odds.probability(impact, NARRATIVE_SUCCESSES);
            logWeight -= Math.log(probability);
            details = details.with(SignIdentification.NARRATIVE_PROBABILITY, probability);
        }
        List<String> shocks = space.rules().shocks();
        members.add(new IdentifiedSet.Member(
                new StructuralModel(space.model(), shocks, impact.block(0, 0, space.size(), shocks.size()), details),
                logWeight));
    }

    /** Where the restrictions leave one model, its copies become one member with their joint weight, since they are worth one draw. */
    Batch merged() {
        if (members.size() > 1 && members.stream().allMatch(this::repeatsFirst)) {
            double first = members.get(0).logWeight();
            double copies = members.stream()
                    .mapToDouble(member -> Math.exp(member.logWeight() - first))
                    .sum();
            members.set(0, new IdentifiedSet.Member(members.get(0).model(), first + Math.log(copies)));
            members.subList(1, members.size()).clear();
        }
        return this;
    }

    private boolean repeatsFirst(IdentifiedSet.Member member) {
        Matrix first = members.get(0).model().impact();
        return Algebra.maxAbs(Algebra.minus(member.model().impact(), first)) <= SAME * Algebra.maxAbs(first);
    }

    /** The members of a grid are shuffled, since the last batch of a run is used only in part. */
    IdentifiedSet found(String verdict) {
        for (int i = members.size() - 1; i > 0 && options.grid().isPresent(); i--) {
            Collections.swap(members, i, random.nextInt(i + 1));
        }
        return new IdentifiedSet(members, tried, sieve.rejections(), verdict);
    }
}
