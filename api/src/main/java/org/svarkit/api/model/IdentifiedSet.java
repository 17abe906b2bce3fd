package org.svarkit.api.model;

import java.util.List;

/**
 * The admissible structural models that a search found.
 *
 * @param members may be empty, which is a result
 * @param tried the candidates examined
 * @param verdict in words: which restrictions rejected most, or why the set is empty
 */
public record IdentifiedSet(List<Member> members, long tried, String verdict) implements Identified {

    /** @param logWeight the log of the importance weight, up to a constant; 0 where all weigh the same */
    public record Member(StructuralModel model, double logWeight) {}

    public IdentifiedSet {
        members = List.copyOf(members);
    }
}
