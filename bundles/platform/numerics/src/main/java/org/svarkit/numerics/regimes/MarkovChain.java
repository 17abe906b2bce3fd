package org.svarkit.numerics.regimes;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Chart;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Algebra;

/**
 * A chain that starts from its ergodic distribution. Its free parameters are the logits log(p_ij / p_ii), row by row.
 *
 * @param transition [from, to]; rows sum to 1
 */
public record MarkovChain(Matrix transition) {

    /** Stays with this probability, and otherwise moves to any other state. */
    public static MarkovChain staying(int states, double probability) {
        return new MarkovChain(Matrix.of(
                states, states, (i, j) -> states == 1 ? 1 : i == j ? probability : (1 - probability) / (states - 1)));
    }

    /** The chain whose logits start at an offset. */
    public static MarkovChain ofLogits(int states, double[] logits, int offset) {
        return ofWeights(Matrix.of(
                states, states, (i, j) -> i == j ? 1 : Math.exp(logits[offset + place(states, i, j)])));
    }

    /** Each row over its sum. */
    public static MarkovChain ofWeights(Matrix weights) {
        double[] sums = IntStream.range(0, weights.rows())
                .mapToDouble(i -> Arrays.stream(weights.row(i)).sum())
                .toArray();
        return new MarkovChain(Matrix.of(sums.length, sums.length, (i, j) -> weights.get(i, j) / sums[i]));
    }

    private static int place(int states, int from, int to) {
        return from * (states - 1) + (to < from ? to : to - 1);
    }

    /** The number of states. */
    public int states() {
        return transition.rows();
    }

    /** Writes its logits: the inverse of {@link #ofLogits}. */
    public void writeLogits(double[] logits, int offset) {
        for (int i = 0; i < states(); i++) {
            for (int j = 0; j < states(); j++) {
                if (i != j) {
                    logits[offset + place(states(), i, j)] =
                            Math.log(Math.max(1e-12, transition.get(i, j)) / Math.max(1e-12, transition.get(i, i)));
                }
            }
        }
    }

    /** π with π'P = π'. */
    public double[] ergodic() {
        return Arrays.stream(Algebra.columnMeans(fundamental()))
                .map(mean -> Math.max(0, mean * states()))
                .toArray();
    }

    /** Z = (I − P + 11')⁻¹, so that π' = 1'Z and dπ' = π' dP Z. */
    private Matrix fundamental() {
        return Algebra.inverse(Matrix.of(states(), states(), (i, j) -> (i == j ? 2 : 1) - transition.get(i, j)))
                .orElseGet(() -> Matrix.of(states(), states(), (i, j) -> Double.NaN));
    }

    /**
     * Filters and smooths from the ergodic distribution.
     *
     * @param logDensities [state][date]
     */
    public HamiltonFilter filter(double[][] logDensities) {
        return HamiltonFilter.of(logDensities, transition, ergodic());
    }

    /** Adds the derivatives of the log-likelihood in the logits, by Fisher's identity. */
    public void addGradient(HamiltonFilter filter, double[] gradient, int offset) {
        addGradient(
                filter.moves(),
                Arrays.stream(filter.smoothed()).mapToDouble(path -> path[0]).toArray(),
                gradient,
                offset);
    }

    /** The same, from the expected transitions [from][to] and the smoothed probabilities of the first state. */
    public void addGradient(double[][] moves, double[] first, double[] gradient, int offset) {
        Matrix fundamental = fundamental();
        double[] ergodic = ergodic();
        for (int i = 0; i < states(); i++) {
            double[] counts = moves[i].clone();
            for (int j = 0; j < states(); j++) {
                for (int k = 0; k < states(); k++) {
                    counts[j] += first[k] > 0
                            ? transition.get(i, j) * ergodic[i] * fundamental.get(j, k) * first[k] / ergodic[k]
                            : 0;
                }
            }
            double total = Arrays.stream(counts).sum();
            for (int j = 0; j < states(); j++) {
                if (i != j) {
                    gradient[offset + place(states(), i, j)] += counts[j] - transition.get(i, j) * total;
                }
            }
        }
    }

    /** EM's update from the expected transitions. They ignore the first state, so it is taken only if it is no worse. */
    public MarkovChain improved(HamiltonFilter filter) {
        MarkovChain next = ofWeights(Matrix.of(states(), states(), (i, j) -> filter.moves()[i][j] + 1e-10));
        return next.expectedLog(filter) >= expectedLog(filter) ? next : this;
    }

    private double expectedLog(HamiltonFilter filter) {
        double[] ergodic = ergodic();
        double sum = 0;
        for (int i = 0; i < states(); i++) {
            sum += filter.smoothed()[i][0] * Math.log(ergodic[i]);
            for (int j = 0; j < states(); j++) {
                sum += filter.moves()[i][j] * Math.log(transition.get(i, j));
            }
        }
        return sum;
    }

    /**
     * The same chain with its states numbered anew.
     *
     * @param order the old number of each new state
     */
    public MarkovChain reordered(int[] order) {
        return new MarkovChain(Matrix.of(states(), states(), (i, j) -> transition.get(order[i], order[j])));
    }

    /** The outcome at which the cumulated probabilities pass a uniform number. */
    public static int pick(double[] probabilities, double uniform) {
        int outcome = 0;
        for (double sum = probabilities[0];
                outcome < probabilities.length - 1 && sum <= uniform;
                sum += probabilities[outcome]) {
            outcome++;
        }
        return outcome;
    }

    /** The transition probabilities as a table for the results. */
    public LabelledArray table(List<?> regimes) {
        return LabelledArray.of(transition, new Axis("from", regimes), new Axis("to", regimes))
                .shownAs(Chart.TABLE, "Transition probabilities");
    }
}
