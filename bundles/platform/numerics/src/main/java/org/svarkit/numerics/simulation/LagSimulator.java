package org.svarkit.numerics.simulation;

import java.util.Arrays;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;

/** A simulator that needs only to say how one step follows from the lags. */
public abstract class LagSimulator implements Simulator {
    /** The data that all paths continue. */
    protected final Sample history;

    private final int size;
    private final double[][] lags;
    private double[][] known;
    private int knownOrigin = Integer.MIN_VALUE;

    /**
     * A simulator that continues this history.
     *
     * @param depth the lags that a step looks at
     */
    protected LagSimulator(Sample history, int depth) {
        this.history = history;
        this.size = history.variables().size();
        this.lags = new double[size * depth][];
        this.known = new double[size * depth][0];
    }

    /**
     * One step's inputs.
     *
     * @param start where the paths began
     * @param number from 0
     * @param row of the history, which it may be past the end of
     * @param terms the value of each of the sample's terms at this step
     * @param lags [all variables at lag 1, at lag 2 and so on][path]
     * @param shocks [shock][path]
     */
    public record Step(Start start, int number, int row, double[] terms, double[][] lags, double[][] shocks) {}

    /**
     * Computes one step of all paths.
     *
     * @param next [variable][path], to be filled
     */
    protected abstract void advance(Step step, double[][] next);

    @Override
    public final void run(Start start, double[][][] shocks, double[][][] paths) {
        int lanes = paths[0][0].length;
        if (known.length > 0 && (knownOrigin != start.origin() || known[0].length != lanes)) {
            known = known[0].length == lanes ? known : new double[known.length][lanes];
            for (int j = 0; j < known.length; j++) {
                Arrays.fill(known[j], history.values().get(start.origin() - j / size, j % size));
            }
            knownOrigin = start.origin();
        }
        System.arraycopy(known, 0, lags, 0, lags.length);
        for (int number = 0; number < paths.length; number++) {
            int row = start.origin() + 1 + number;
            advance(new Step(start, number, row, terms(history, row), lags, shocks[number]), paths[number]);
            if (lags.length > 0) {
                System.arraycopy(lags, 0, lags, size, lags.length - size);
                System.arraycopy(paths[number], 0, lags, 0, size);
            }
        }
    }

    /** An exogenous series keeps its last value where the data end. */
    public static double[] terms(Sample history, int row) {
        double[] terms = new double[history.terms().size()];
        for (int j = 0; j < terms.length; j++) {
            terms[j] = Double.NaN;
            for (int at = row; at >= 0 && Double.isNaN(terms[j]); at--) {
                terms[j] = history.terms().get(j).values().applyAsDouble(at);
            }
        }
        return terms;
    }
}
