package org.svarkit.bootstrap.options;

import org.svarkit.api.InputException;
import org.svarkit.api.Matrix;
import org.svarkit.api.draws.Draws;
import org.svarkit.api.draws.FittedAnalysis;
import org.svarkit.api.draws.Stage;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.LinearModel;
import org.svarkit.api.result.Axis;
import org.svarkit.api.result.Findings;
import org.svarkit.api.result.LabelledArray;
import org.svarkit.numerics.dynamics.Stability;
import org.svarkit.numerics.uncertainty.Reweightings;
import org.svarkit.numerics.uncertainty.SlopeBias;

/** How the slopes' bias is estimated (Kilian 1998; Kilian and Lütkepohl 2017, section 12.3). */
public enum Bias {
    NONE,
    /** By the closed form, anew for each draw. */
    POPE,
    /** Once, by a first bootstrap: bootstrap-after-bootstrap. */
    BOOTSTRAP;

    /** The stage parameter that carries a bootstrap's estimate. */
    public static final String KEY = "bias";

    public LinearModel remove(LinearModel model, Findings parameters) {
        return switch (this) {
            case NONE -> model;
            case POPE -> SlopeBias.removePope(model).model();
            case BOOTSTRAP ->
                SlopeBias.remove(
                                model,
                                Matrix.adopt(
                                        model.size(),
                                        model.slopes().columns(),
                                        parameters.array(KEY).toArray()))
                        .model();
        };
    }

    /** Estimates what {@link #remove} needs. */
    public Findings parameters(FittedAnalysis analysis, int draws, RunContext context) {
        LinearModel model = analysis.subject().linearEstimate();
        if (this == POPE && (!model.sample().hasConstantMean() || !Reweightings.isLeastSquares(model))) {
            throw new InputException(
                    "bias",
                    "Pope's formula holds for an unrestricted VAR with at most a constant. Use \"bias\": \"bootstrap\".");
        }
        if (this != NONE && !Stability.isStable(model)) {
            context.warn(
                    "bias-not-removed",
                    "The estimate is not stable, so its bias is not removed, and the bands may cover too little at long horizons. Model changes, or use 'vecm'.");
        }
        if (this != BOOTSTRAP) {
            return Findings.EMPTY;
        }
        Draws slopes = analysis.draw(Stage.named(KEY), draws);
        double[] bias = new double[slopes.width()];
        double[] estimate = model.slopes().toArray();
        for (int draw = 0; draw < slopes.count(); draw++) {
            double[] row = slopes.row(draw);
            for (int cell = 0; cell < bias.length; cell++) {
                bias[cell] += (row[cell] - estimate[cell]) / slopes.count();
            }
        }
        return Findings.of(KEY, LabelledArray.of(bias, Axis.range("slope", 1, bias.length)));
    }
}
