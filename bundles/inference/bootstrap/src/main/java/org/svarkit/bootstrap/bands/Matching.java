package org.svarkit.bootstrap.bands;

import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Arrangement;
import org.svarkit.numerics.linear.Algebra;

/** Reports how the draws of statistically identified shocks were matched to the estimate. */
public final class Matching {
    private static final double OFTEN = 0.1;

    private Matching() {}

    public static boolean isRecord(FittedAnalysis.Statistic statistic) {
        return statistic.path().equals("identification/" + Arrangement.MATCHING);
    }

    /** The share of draws with each event. */
    public static LabelledArray shares(FittedAnalysis.Statistic statistic, Draws draws, RunContext context) {
        double[][] events = new double[statistic.estimate().size()][draws.count()];
        draws.copyCells(statistic.offset(), events);
        LabelledArray shares = statistic
                .estimate()
                .withValues(Algebra.columnMeans(Matrix.ofRows(events).transpose()));
        if (shares.get("ambiguous") > OFTEN) {
            context.warn(
                    "ambiguous-matching",
                    "In " + Math.round(100 * shares.get("ambiguous"))
                            + "% of the draws two shocks matched the estimate nearly as well in each other's place."
                            + " They are weakly identified, and their bands are too narrow. Consider a restriction that separates them.");
        }
        return shares;
    }
}
