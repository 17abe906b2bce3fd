package org.svarkit.vecm.fractional;

import java.util.List;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Findings;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.Lanes;
import org.svarkit.numerics.simulation.LocalShocks;

/** A fractionally cointegrated VAR with its shocks. Forecasts and artificial samples use the whole history. */
record FractionalModel(FractionalFit fit, LevelsForm form, LocalShocks<?> scheme, Regime structure, Findings details)
        implements LaneModel, NonlinearRefit {
    /** The lags beyond the length of the sample, so that a scheme sees exact responses at least this far. */
    private static final int SPARE_LAGS = 400;

    /** @param estimate in a draw, the estimate's structure; otherwise none */
    static FractionalModel of(FractionalFit fit, LocalShocks<?> scheme, List<Regime> estimate, RunContext context) {
        LevelsForm form = LevelsForm.of(fit, fit.sample().dates().size() + SPARE_LAGS);
        return new FractionalModel(
                fit,
                form,
                scheme,
                Regime.identify(List.of(form.model(fit)), scheme, estimate, context)
                        .get(0),
                Findings.EMPTY);
    }

    FractionalModel with(Findings newDetails) {
        return new FractionalModel(fit, form, scheme, structure, newDetails);
    }

    @Override
    public Sample sample() {
        return fit.sample();
    }

    @Override
    public List<String> shocks() {
        return structure.structure().shocks();
    }

    @Override
    public Matrix shockHistory() {
        return structure.shocks(structure.model().rawResiduals());
    }

    /** The orders are searched again, unless they are fixed, so bands include their uncertainty. */
    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        return of(
                FractionalFit.of(other, fit.options(), fit.presample(), context), scheme, List.of(structure), context);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        LaneModel.refuseFrozen(frozen);
        return (start, shocks, paths) -> {
            int rows = start.origin() + 1 + paths.length;
            LevelsForm levels = rows <= form.rows() ? form : LevelsForm.of(fit, rows);
            for (int step = 0; step < paths.length; step++) {
                for (int i = 0; i < paths[step].length; i++) {
                    Lanes.combine(
                            fromHistory(levels, history, start.origin(), step, i),
                            structure.impact().row(i),
                            shocks[step],
                            paths[step][i]);
                    for (int lag = 1; lag <= step; lag++) {
                        for (int j = 0; j < paths[step].length; j++) {
                            Lanes.add(levels.slopes().get(i, j, lag - 1), paths[step - lag][j], paths[step][i]);
                        }
                    }
                }
            }
        };
    }

    /** The intercept and the lags that lie in the history, which all paths share. */
    private static double fromHistory(LevelsForm levels, Sample history, int origin, int step, int equation) {
        int row = origin + 1 + step;
        Matrix values = history.values();
        double sum = levels.intercepts().get(row, equation);
        for (int j = 0; j < values.columns(); j++) {
            for (int known = 0; known <= origin; known++) {
                sum += levels.slopes().get(equation, j, row - known - 1) * values.get(known, j);
            }
        }
        return sum;
    }
}
