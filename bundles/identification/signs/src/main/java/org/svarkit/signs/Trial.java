package org.svarkit.signs;

import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.IdentifiedSet;
import org.svarkit.api.result.Findings;
import org.svarkit.signs.constraints.RotationConstraints;
import org.svarkit.signs.search.Contradictions;

/**
 * A first search at the estimate, which settles whether columns are tried in every order.
 *
 * @param found with a verdict on what to do, if it has no member
 */
record Trial(IdentifiedSet found, boolean permutes) {
    private static final int CANDIDATES = 100_000;
    private static final int MEMBERS = 40;

    /** Loosely restricted shocks take almost any column, and their orders would be too many to try unasked. */
    private static final double MOST_ASSIGNMENTS = 200;

    static Trial of(RotationConstraints space, SignIdentification.Options options, RunContext context) {
        boolean given = options.permute().orElse(false);
        Batch first = new Batch(space, options, Findings.EMPTY, context.random(0)).examine(CANDIDATES, MEMBERS, given);
        IdentifiedSet found = first.found("");
        if (!found.members().isEmpty()) {
            return new Trial(found, given);
        }
        boolean isUniform = !space.rules().hasZeros()
                && options.block().isEmpty()
                && options.rotation() == SignIdentification.Rotation.HAAR;
        Batch second = new Batch(space, options, Findings.EMPTY, context.random(3));
        if (!given && isUniform && second.assignments() <= MOST_ASSIGNMENTS) {
            IdentifiedSet permuted =
                    second.examine(CANDIDATES / space.size(), MEMBERS, true).found("");
            if (!permuted.members().isEmpty()) {
                return options.permute().isEmpty()
                        ? new Trial(permuted, true)
                        : new Trial(
                                first.found("With its columns in every order, a trial found "
                                        + permuted.members().size() + " models in " + permuted.tried()
                                        + " candidates: set 'permute' to true."),
                                false);
            }
        }
        return new Trial(first.found(Contradictions.of(space, context.random(2))), given);
    }
}
