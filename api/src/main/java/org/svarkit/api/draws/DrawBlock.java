package org.svarkit.api.draws;

import java.util.List;
import java.util.Map;
import org.svarkit.api.Plumbing;
import org.svarkit.api.result.Findings;

/**
 * What one unit of work gave. The arrays are handed over, not copied, and must not be changed.
 *
 * @param first the unit's first stream or task
 * @param streams the stream of each successful draw, ascending; in a search a stream gives any number of draws
 * @param logWeights the log of each draw's importance weight
 * @param width the numbers in each draw
 * @param values those draws, cell by cell: the first number of each, then the second. Quantiles read them in that order
 * @param failures why each failed stream failed
 * @param explosive for the streams whose model was tested, whether it is explosive
 * @param search the count of candidates, if the scheme finds sets
 * @param tasks instead of draws, the findings of each task
 */
@Plumbing
public record DrawBlock(
        int first,
        int[] streams,
        double[] logWeights,
        int width,
        double[] values,
        Map<Integer, String> failures,
        Map<Integer, Boolean> explosive,
        Search search,
        List<Findings> tasks) {

    /** The block of a unit that ran tasks, from the number of its first. */
    public static DrawBlock ofTasks(int first, List<Findings> tasks) {
        return new DrawBlock(
                first, new int[0], new double[0], 0, new double[0], Map.of(), Map.of(), Search.NONE, tasks);
    }

    /** For a block whose values are kept elsewhere. */
    public DrawBlock withoutValues() {
        return new DrawBlock(first, streams, logWeights, width, new double[0], failures, explosive, search, tasks);
    }
}
