package org.svarkit.api.model;

import java.util.List;
import java.util.Map;

/**
 * The admissible structural models among one batch of candidates. The engine asks for batch after batch, each with its
 * own random stream, and under a posterior each for another reduced form. All batches must be equally large: searching
 * on until a candidate passes would give unlikely reduced forms the weight of likely ones.
 *
 * @param members may be empty, which is a result
 * @param tried the candidates examined
 * @param rejections how many candidates each restriction was the first to reject, by its text
 * @param verdict for the estimate, in words: what else the search found, such as restrictions that contradict each other
 */
public record IdentifiedSet(List<Member> members, long tried, Map<String, Long> rejections, String verdict)
        implements Identified {
    /**
     * One admissible model.
     *
     * @param model the reduced form with its shocks
     * @param logWeight the log of the importance weight, up to a constant; 0 where all weigh the same
     */
    public record Member(StructuralModel model, double logWeight) {}

    /** Copies the list and the map. */
    public IdentifiedSet {
        members = List.copyOf(members);
        rejections = Map.copyOf(rejections);
    }

    /** A set without counts of rejections or a verdict. */
    public IdentifiedSet(List<Member> members, long tried) {
        this(members, tried, Map.of(), "");
    }
}
