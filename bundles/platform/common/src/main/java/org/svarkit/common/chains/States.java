package org.svarkit.common.chains;

import java.util.List;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.svarkit.api.model.Model;
import org.svarkit.api.model.Posterior;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.linear.Dense;

/**
 * All that is needed to make draw i of a posterior, again and anywhere.
 *
 * @param key the root of the random streams for what is drawn directly
 * @param rows with the chains interleaved: row r belongs to chain r mod {@code chains}. Empty for direct draws.
 * @param chains 0 if the rows are not those of Markov chains
 * @param report what the simulation says of itself, as numbers
 */
public record States(long key, List<double[]> rows, int chains, Findings report) {
    /** A double holds such a key exactly. */
    static final long KEYS = 1L << 52;

    private static final double[] NONE = {};

    /** Streams beyond the stored states start over, with fresh numbers for what is drawn directly. */
    public Model draw(Posterior posterior, int stream) {
        return posterior.draw(rows.isEmpty() ? NONE : rows.get(stream % rows.size()), random(key, stream));
    }

    public static RandomGenerator random(long key, int stream) {
        return new SplittableRandom(new SplittableRandom(key + stream).nextLong()).split();
    }

    public Findings asParameters() {
        Findings parameters = Findings.EMPTY.with("key", key);
        double[] flat = new double[rows.isEmpty() ? 0 : rows.size() * rows.get(0).length];
        Dense.store(rows.toArray(double[][]::new), flat, 0);
        return rows.isEmpty()
                ? parameters
                : parameters.with(
                        "states",
                        LabelledArray.adopt(
                                flat, Axis.range("state", 1, rows.size()), Axis.range("cell", 1, rows.get(0).length)));
    }

    /** As {@link #draw}, from the parameters of a stage, without a copy of all states for each thread. */
    public static IntFunction<Model> draws(Posterior posterior, Findings parameters) {
        long key = (long) parameters.number("key");
        if (parameters.find("states").isEmpty()) {
            return stream -> posterior.draw(NONE, random(key, stream));
        }
        LabelledArray all = parameters.array("states");
        int count = all.axes().get(0).size();
        int width = all.size() / count;
        return stream ->
                posterior.draw(all.cells(stream % count * width, (stream % count + 1) * width), random(key, stream));
    }
}
