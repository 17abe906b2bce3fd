package org.svarkit.regimes.periodic;

import java.util.List;
import java.util.stream.IntStream;
import org.svarkit.api.Matrix;
import org.svarkit.api.method.RunContext;
import org.svarkit.api.model.NonlinearModel;
import org.svarkit.api.model.NonlinearRefit;
import org.svarkit.api.model.Sample;
import org.svarkit.api.model.Simulator;
import org.svarkit.api.result.Findings;
import org.svarkit.api.run.Step;
import org.svarkit.common.groups.PeriodicFit;
import org.svarkit.common.nonlinear.Regime;
import org.svarkit.numerics.simulation.LagSimulator;
import org.svarkit.numerics.simulation.LaneModel;
import org.svarkit.numerics.simulation.LinearStep;
import org.svarkit.numerics.simulation.LocalShocks;

/** A VAR whose regime at each date is known: it is the season. */
record PeriodicModel(PeriodicFit fit, LocalShocks<?> scheme, List<Regime> seasons, Findings details)
        implements LaneModel, NonlinearRefit {
    static List<String> names(PeriodicFit fit) {
        return IntStream.rangeClosed(1, fit.seasons())
                .mapToObj(season -> "season " + season)
                .toList();
    }

    @Override
    public Sample sample() {
        return fit.pooled().sample();
    }

    @Override
    public List<String> shocks() {
        return seasons.get(0).structure().shocks();
    }

    @Override
    public List<String> regimes() {
        return names(fit);
    }

    @Override
    public int regimeAt(int fittedRow) {
        return fit.seasonAt(fittedRow);
    }

    @Override
    public Matrix shockHistory() {
        List<Matrix> bySeason = seasons.stream()
                .map(season -> season.shocks(season.model().rawResiduals()))
                .toList();
        return Matrix.of(
                sample().fittedRows(),
                variables().size(),
                (t, k) -> bySeason.get(regimeAt(t)).get(t, k));
    }

    /**
     * ML understates the covariance by the factor (T − k)/T, and does so again in a sample that is simulated from it. A
     * draw undoes the second, as if the resampled residuals had been scaled up.
     */
    @Override
    public NonlinearModel fit(Sample other, RunContext context) {
        PeriodicFit again = fit.on(other);
        double factor = context.isDraw() ? again.degreesOfFreedomFactor() : 1;
        return new PeriodicModel(again, scheme, again.identify(scheme, factor, seasons, context), Findings.EMPTY);
    }

    @Override
    public Simulator simulator(Sample history, boolean frozen) {
        List<LinearStep> steps = seasons.stream().map(Regime::step).toList();
        int firstSeason = history.dates().first().season();
        return new LagSimulator(history, fit.pooled().lags()) {
            @Override
            protected void advance(Step step, double[][] next) {
                int row = frozen ? step.start().origin() + 1 : step.row();
                steps.get(fit.seasonAfter(firstSeason, row)).apply(step.terms(), step.lags(), step.shocks(), next);
            }
        };
    }
}
